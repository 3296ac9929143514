model DrainagePump "A pump keeps a powerhouse sump between two levels"
  Surge.Inflow seepage(times = {0}, flows = {0.02});
  Surge.Tank sump(area = 6, floor = -12, rim = -8, steady = false, initialLevel = -10);
  Surge.Machines.LevelSwitchedPump pump(ratedDischarge = 0.06, ratedHead = 12, startLevel = -9, stopLevel = -11);
  Surge.Reservoir river(level = 2);
equation
  connect(seepage.outlet, sump.top);
  connect(sump.base, pump.inlet);
  connect(pump.outlet, river.outlet);
  annotation(experiment(StopTime = 2000));
end DrainagePump;
