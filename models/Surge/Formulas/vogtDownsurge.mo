within Surge.Formulas;
function vogtDownsurge "Vogt's estimate of the downsurge in a simple tank after the load rises (838)"
  extends Internal.Plant;
  input Units.Discharge partDischarge = 0 "Flow before the change";
  output Units.Head depth "Fall below the lake";
protected
  Real n(unit = "1"), p(unit = "1");
algorithm
  n := Internal.share(partDischarge, discharge);
  p := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  assert(p <= 1, "the loss is too great for this formula: it must not exceed the frictionless surge");
  depth := loss + frictionlessSurge(length, tunnelArea, tankArea, discharge)
    *(sqrt(1 - 0.275*Functions.signedPower(n, 0.5)*p^2) + 0.05*p^3 - 0.9*p)
    *(1 - n)*(1 - n*Functions.signedPower(p, 1.24));
end vogtDownsurge;
