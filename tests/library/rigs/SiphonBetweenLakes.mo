model SiphonBetweenLakes "Below level zero, on purpose"
  Surge.Reservoir front(level = -50.2);
  Surge.Spillways.Siphon siphon(crest = -50, vent = -50.4, exit = -55, width = 2, height = 1, Cd = 0.7);
  Surge.Reservoir back(level = -60);
equation
  connect(front.outlet, siphon.inlet);
  connect(siphon.outlet, back.outlet);
  annotation(experiment(StopTime = 100));
end SiphonBetweenLakes;
