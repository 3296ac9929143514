model WaterHammer "A valve shuts in 1 s, half the time that a wave needs to reach the lake and return"
  Surge.Reservoir lake(level = 200);
  Surge.Conduits.ElasticPipe penstock(length = 1000, diameter = 1, waveSpeed = 1000,
    redeclare Surge.Friction.Darcy friction(f = 0.015));
  Surge.Valves.Valve valve(area = 0.016, times = {0.5, 1.5}, openings = {1, 0});
  Surge.Reservoir tailwater(level = 0);
equation
  connect(lake.outlet, penstock.inlet);
  connect(penstock.outlet, valve.inlet);
  connect(valve.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 10));
end WaterHammer;
