within Surge.Formulas;
function sineDownsurge "The downsurge in a simple tank after a start from rest, taking the fall as a quarter sine (833)"
  extends Internal.Plant;
  output Units.Head depth "Fall below the lake";
protected
  Real p(unit = "1");
algorithm
  p := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  assert(p <= 1.24, "the loss is too great for this formula, which would give less than the steady drawdown");
  depth := frictionlessSurge(length, tunnelArea, tankArea, discharge)*(0.178*p + sqrt((0.178*p)^2 + 1));
end sineDownsurge;
