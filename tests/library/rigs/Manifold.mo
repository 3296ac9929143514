model Manifold "Two nozzles on one penstock shut in turn"
  Surge.Reservoir lake(level = 100);
  Surge.Pipe first(length = 40, diameter = 1.4, friction(n = 0));
  Surge.Pipe main(length = 400, diameter = 2, friction(n = 0));
  Surge.Pipe second(length = 40, diameter = 1.4, friction(n = 0));
  Surge.Valves.Valve early(area = 0.1, times = {1, 9}, openings = {1, 0});
  Surge.Valves.Valve late(area = 0.1, times = {12, 18}, openings = {1, 0});
  Surge.Reservoir tailwater(level = 0);
equation
  connect(lake.outlet, main.inlet);
  connect(main.outlet, first.inlet);
  connect(main.outlet, second.inlet);
  connect(first.outlet, early.inlet);
  connect(second.outlet, late.inlet);
  connect(early.outlet, tailwater.outlet);
  connect(late.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 25));
end Manifold;
