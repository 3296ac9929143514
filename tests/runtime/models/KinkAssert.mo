model KinkAssert "An assertion on a value whose peak is a kink"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8, redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
  Surge.Tank tank(area = 32.8);
  Surge.Outflow turbine(times = {0, 0}, flows = {20, 0});
  parameter Real top(unit = "m") = 98;
  Real y(unit = "m") = 5 - abs(tank.level - top);
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, turbine.inlet);
  connect(tunnel.outlet, tank.base);
  assert(y <= 4.98, "y is over its limit");
  annotation(experiment(StopTime = 600));
end KinkAssert;
