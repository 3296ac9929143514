model BetweenLakes
  extends Passages;
  parameter Real here(unit = "m") = 2 "Level on the inlet side, over the datum";
  parameter Real there(unit = "m") = 0.4 "Level on the outlet side";
  Surge.Reservoir left(level = datum + here);
  Surge.Reservoir right(level = datum + there);
equation
  connect(left.outlet, small.inlet);
  connect(small.outlet, right.outlet);
  annotation(experiment(StopTime = 1));
end BetweenLakes;
