model TwoTanks "Two unequal tanks on one pipe without friction, let go 3 m apart"
  Surge.Tank first(area = 20, steady = false, initialLevel = 1);
  Surge.Tunnel pipe(length = 200, area = 1, steady = false,
    redeclare Surge.Friction.Measured friction(loss = 0, discharge = 1));
  Surge.Tank second(area = 10, steady = false, initialLevel = -2);
  Real difference(unit = "m") = first.level - second.level;
equation
  connect(first.base, pipe.inlet);
  connect(pipe.outlet, second.base);
  annotation(experiment(StopTime = 300));
end TwoTanks;
