within Alpine;
model Strickler "Strickler's law, v = k*hydraulicRadius^(2/3)*slope^(1/2)"
  extends Surge.Friction.Law;
  parameter Real k(unit = "m(1/3)/s", min = 10, max = 120) "Smoothness: about 80 for concrete, 35 for blasted rock";
  Surge.Units.Velocity v "Mean velocity";
equation
  v = Q/area;
  headLoss = length*v*abs(v)/(k^2*hydraulicRadius^(4/3));
end Strickler;
