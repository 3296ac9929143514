model LongElasticRun "A long tunnel, a tank and a short penstock. The tank swings long after the valve has shut"
  import Surge.Conduits.ElasticPipe;
  import Surge.Friction.Darcy;
  Surge.Reservoir lake(level = 200);
  ElasticPipe p1(length = 5030, diameter = 3, waveSpeed = 1000, redeclare Darcy friction(f = 0.014));
  ElasticPipe p2(length = 170, diameter = 2, waveSpeed = 1000, redeclare Darcy friction(f = 0.012));
  Surge.Tank tank1(area = 30);
  Surge.Reservoir tail(level = 0);
  Surge.Valves.Valve v2(area = 0.2, times = {1, 5}, openings = {1, 0});
equation
  connect(lake.outlet, p1.inlet);
  connect(p1.outlet, p2.inlet);
  connect(p1.outlet, tank1.base);
  connect(p2.outlet, v2.inlet);
  connect(v2.outlet, tail.outlet);
  annotation(experiment(StopTime = 600));
end LongElasticRun;
