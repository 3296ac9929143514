model SmoothPulseInADay "A smooth pulse of a few seconds in a day"
  model Gust
    parameter Real t0 = 50017;
    parameter Real w = 1;
    Surge.Node inlet;
  equation
    inlet.Q = 20 + 40*exp(-((time - t0)/w)^2);
  end Gust;
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8, redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
  Surge.Tank tank(area = 32.8);
  Gust q;
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(tunnel.outlet, q.inlet);
  annotation(experiment(StopTime = 86400));
end SmoothPulseInADay;
