model FrictionLaws "The same pipe under the same head, by each of the classical friction laws"
  import Surge.Friction;
  model Main = Surge.Pipe(length = 1000, diameter = 1);
  Surge.Reservoir upper(level = 2);
  Surge.Reservoir lower(level = 0);
  Main darcy(redeclare Friction.DarcyCastIron friction);
  Main chezy(redeclare Friction.Chezy friction(C = 60));
  Main kutter(redeclare Friction.Kutter friction(n = 0.013, slope = 0.002));
  Main bazin(redeclare Friction.Bazin friction(gamma = 0.16));
  Main bazinEarly(redeclare Friction.BazinEarly friction(alpha = 0.00401, beta = 0.07));
equation
  connect(upper.outlet, darcy.inlet);
  connect(upper.outlet, chezy.inlet);
  connect(upper.outlet, kutter.inlet);
  connect(upper.outlet, bazin.inlet);
  connect(upper.outlet, bazinEarly.inlet);
  connect(darcy.outlet, lower.outlet);
  connect(chezy.outlet, lower.outlet);
  connect(kutter.outlet, lower.outlet);
  connect(bazin.outlet, lower.outlet);
  connect(bazinEarly.outlet, lower.outlet);
  annotation(experiment(StopTime = 1));
end FrictionLaws;
