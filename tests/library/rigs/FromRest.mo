model FromRest "A tank at rest on the crests is filled, and then drawn below the lake"
  extends Passages;
  Surge.Inflow feed(times = {1, 2, 10, 12, 16, 17}, flows = {0, 8, 8, -5, -5, 0});
  Surge.Tank tank(area = 30, steady = false, initialLevel = datum);
  Surge.Reservoir lake(level = datum);
equation
  connect(feed.outlet, tank.base);
  connect(tank.base, small.inlet);
  connect(small.outlet, lake.outlet);
  annotation(experiment(StopTime = 30));
end FromRest;
