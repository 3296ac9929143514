model ClosingValve "A nozzle at the end of a rigid penstock shuts in 8 s, and opens again"
  Surge.Reservoir lake(level = 100);
  Surge.Pipe penstock(length = 400, diameter = 2, friction(n = 0));
  Surge.Valves.Valve nozzle(area = 0.2, times = {1, 9, 15, 25}, openings = {1, 0, 0, 1});
  Surge.Reservoir tailwater(level = 0);
equation
  connect(lake.outlet, penstock.inlet);
  connect(penstock.outlet, nozzle.inlet);
  connect(nozzle.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 40));
end ClosingValve;
