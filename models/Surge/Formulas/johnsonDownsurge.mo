within Surge.Formulas;
function johnsonDownsurge "Johnson's estimate of the downsurge in a simple tank after the load rises (839)"
  extends Internal.Plant;
  input Units.Discharge partDischarge = 0 "Flow before the change";
  output Units.Head depth "Fall below the lake";
protected
  Real n(unit = "1"), p(unit = "1");
algorithm
  n := Internal.share(partDischarge, discharge);
  p := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  depth := frictionlessSurge(length, tunnelArea, tankArea, discharge)*(p*n^2 + (1 - n)*sqrt(1 + (p*(1 + n))^2));
end johnsonDownsurge;
