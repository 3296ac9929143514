model Plant "A lake, 4 km of tunnel, a throttled shaft and a turbine"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8, K = 1.5, friction(n = 0.0125), outletCrown = 62);
  Surge.Port throttle(area = 2, Cd = 0.8, CdReverse = 0.9);
  Surge.Tank tank(area = 50);
  Surge.Outflow turbine(times = {0, 8}, flows = {20, 0});
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, throttle.inlet);
  connect(throttle.outlet, tank.base);
  connect(tunnel.outlet, turbine.inlet);
  annotation(experiment(StopTime = 600));
end Plant;
