model PipeFriction "A steel main by the laws of Colebrook and of Hazen and Williams"
  Surge.Reservoir upper(level = 5);
  Surge.Reservoir lower(level = 0);
  Surge.Pipe colebrook(length = 1000, diameter = 0.5, redeclare Surge.Friction.Colebrook friction(roughness = 0.0001));
  Surge.Pipe hazen(length = 1000, diameter = 0.5, redeclare Surge.Friction.HazenWilliams friction(C = 135));
equation
  connect(upper.outlet, colebrook.inlet);
  connect(upper.outlet, hazen.inlet);
  connect(colebrook.outlet, lower.outlet);
  connect(hazen.outlet, lower.outlet);
  annotation(experiment(StopTime = 1));
end PipeFriction;
