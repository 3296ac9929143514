model FillingPump "A pump fills a tower through a rigid main"
  Surge.Reservoir well(level = -30);
  Surge.Machines.LevelSwitchedPump pump(ratedDischarge = 0.05, ratedHead = 30, startLevel = -3, stopLevel = -2,
    sensedLevel = tower.level);
  Surge.Pipe main(length = 200, diameter = 0.25, friction(n = 0.011));
  Surge.Tank tower(area = 3, steady = false, initialLevel = -2.5);
  Surge.Outflow town(times = {0}, flows = {0.02});
equation
  connect(well.outlet, pump.inlet);
  connect(pump.outlet, main.inlet);
  connect(main.outlet, tower.base);
  connect(tower.base, town.inlet);
  annotation(experiment(StopTime = 600));
end FillingPump;
