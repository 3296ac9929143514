model ReinitInitial "The gate's flow is set by reinit in when initial(); the waterway is to start steady"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8, redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
  Surge.Tank tank(area = 32.8);
  model Gate
    Surge.Node inlet;
    Real Q(unit = "m3/s", start = 0);
  equation
    der(Q) = 0;
    inlet.Q = Q;
    when initial() then
      reinit(Q, 20);
    end when;
  end Gate;
  Gate turbine;
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, turbine.inlet);
  connect(tunnel.outlet, tank.base);
  annotation(experiment(StopTime = 600));
end ReinitInitial;
