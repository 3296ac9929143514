model NanSchedule "A closing law that is undefined after the closing time"
  model Gate
    parameter Real closing(unit = "s") = 20;
    Surge.Node inlet;
    Real Q(unit = "m3/s");
    parameter Real full(unit = "m3/s") = 20;
  equation
    Q = full*max(0, min(1, (1 - time/closing)^0.75));
    inlet.Q = Q;
  end Gate;
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8, redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
  Surge.Tank tank(area = 32.8);
  Gate gate;
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(tank.base, gate.inlet);
  annotation(experiment(StopTime = 600));
end NanSchedule;
