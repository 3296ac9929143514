model DrainingTime "A cistern and a hopper run empty through small orifices"
  Surge.Tank cistern(area = 2, steady = false, initialLevel = 3);
  Surge.ShapedTank hopper(levels = {-0.5, 0, 4}, areas = {0.5, 0.5, 4.5}, steady = false, initialLevel = 3);
  Surge.Orifices.Small cisternHole(area = 0.01, centre = 0);
  Surge.Orifices.Small hopperHole(area = 0.01, centre = 0);
  Surge.Reservoir drain(level = -1);
equation
  connect(cistern.base, cisternHole.inlet);
  connect(hopper.base, hopperHole.inlet);
  connect(cisternHole.outlet, drain.outlet);
  connect(hopperHole.outlet, drain.outlet);
  annotation(experiment(StopTime = 400));
end DrainingTime;
