model BrookIntake "A brook joins the tunnel midway; at a trip its shaft spills"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel upper(length = 2500, area = 8, friction(n = 0.013));
  Surge.Storages.BrookIntake brook(crossSection = 3, angle = 45, flows = {3}, capacity = 2.5, crest = 106, width = 4, floor = 70);
  Surge.Tunnel lower(length = 1500, area = 8, friction(n = 0.013));
  Surge.Tank tank(area = 40);
  Surge.Outflow turbine(times = {0, 0}, flows = {20, 0});
equation
  connect(lake.outlet, upper.inlet);
  connect(upper.outlet, brook.base);
  connect(brook.base, lower.inlet);
  connect(lower.outlet, tank.base);
  connect(tank.base, turbine.inlet);
  annotation(experiment(StopTime = 400));
end BrookIntake;
