model DeepShaftOnLake "Below level zero, on purpose; still until the flow begins"
  Surge.Reservoir lake(level = -10);
  Surge.Tunnel tunnel(length = 500, area = 10, friction(n = 0.015));
  Surge.Storages.DeepShaft shaft(area = 20, floor = -50, n = 0.015);
  Surge.Outflow pump(times = {10, 20}, flows = {0, 15});
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, shaft.base);
  connect(shaft.base, pump.inlet);
  annotation(experiment(StopTime = 100));
end DeepShaftOnLake;
