model TripTest "A throttled tank, and a turbine that closes in 8 s"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8, friction(n = 0.012));
  Surge.Port port(area = 1.5, Cd = 0.9);
  Surge.Tank tank(area = 32.8, floor = 75, rim = 120);
  Surge.Outflow turbine(times = {20, 28}, flows = {20, 0});
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, turbine.inlet);
  connect(tunnel.outlet, port.inlet);
  connect(port.outlet, tank.base);
  annotation(experiment(StopTime = 600));
end TripTest;
