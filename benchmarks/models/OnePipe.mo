model OnePipe "The first branch of FiftyPipes and its valve, straight from the lake"
  model Pipe = Surge.Conduits.ElasticPipe(waveSpeed = 1000, redeclare Surge.Friction.Darcy friction(f = 0.015));
  Surge.Reservoir lake(level = 200);
  Pipe b0(length = 707.4, diameter = 0.4);
  Surge.Valves.Valve v0(area = 0.003, times = {1.43, 5.79}, openings = {1, 0});
  Surge.Reservoir o0(level = 0);
equation
  connect(lake.outlet, b0.inlet);
  connect(b0.outlet, v0.inlet);
  connect(v0.outlet, o0.outlet);
  annotation(experiment(StopTime = 60));
end OnePipe;
