within Surge.Formulas;
function schmitthennerDownsurge
  "Schmitthenner and Haller's estimate of the downsurge in a simple tank after the load rises (837)"
  extends Internal.Plant;
  input Units.Discharge partDischarge = 0 "Flow before the change";
  output Units.Head depth "Fall below the lake";
protected
  Real n(unit = "1"), p(unit = "1");
algorithm
  n := Internal.share(partDischarge, discharge);
  p := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  assert(1 - n + p/4 >= p, "the loss is too great for this formula, which would give less than the steady drawdown");
  depth := frictionlessSurge(length, tunnelArea, tankArea, discharge)*(1 - n + p/4);
end schmitthennerDownsurge;
