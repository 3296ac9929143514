model AllFormulas "Formulas whose arguments the tests vary"
  import F = Surge.Formulas;
  parameter Real L = 4000, a = 8, A = 32.8, Q = 20, h = 5.74, part = 5, throttle = 20, floor = 10;
  Real extremes[3] = {F.exactExtreme(L, a, A, Q, h, n) for n in 1:3};
  Real throttled = F.throttledUpsurge(L, a, A, Q, h, throttle);
  Real gallery = F.galleryUpsurge(L, a, A, Q, h, 160, floor);
  Real vogt = F.vogtUpsurge(L, a, A, Q, h);
  Real schmitthenner = F.schmitthennerUpsurge(L, a, A, Q, h, part);
  Real johnson = F.johnsonDownsurge(L, a, A, Q, h, part);
  Real braun = F.braunDownsurge(L, a, A, Q, h);
  annotation(experiment(StopTime = 1));
end AllFormulas;
