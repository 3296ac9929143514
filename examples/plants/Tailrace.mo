model Tailrace "An underground plant trips: the tailrace tunnel draws its tank down"
  Surge.Inflow turbine(times = {0, 0}, flows = {40, 0});
  Surge.Storages.TailraceTank tank(area = 150, runner = -20, minSubmergence = 2, floor = -24);
  Surge.Tunnel tailrace(length = 1800, area = 20, friction(n = 0.014), K = 1);
  Surge.Reservoir river(level = -5);
equation
  connect(turbine.outlet, tank.base);
  connect(tank.base, tailrace.inlet);
  connect(tailrace.outlet, river.outlet);
  annotation(experiment(StopTime = 400));
end Tailrace;
