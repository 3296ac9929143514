within Surge.Formulas;
function risingFlow "The exact flow in the tunnel as the water in a simple tank rises past a height after a trip (848)"
  extends Internal.Plant;
  input Units.Head height "Height above the lake";
  output Units.Discharge Q "Flow; all of it below the steady level, and none above the upsurge";
protected
  Real p(unit = "1"), rise(unit = "1"), x(unit = "1"), lag(unit = "1");
algorithm
  p := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  rise := max(height + loss, 0)/frictionlessSurge(length, tunnelArea, tankArea, discharge);
  x := 2*p*rise;
  // With little friction the exponential cancels, so its series stands in.
  lag := if x < 1e-3 then 1 - x/3 + x^2/12 else 2*(exp(-x) - 1 + x)/max(x, 1e-3)^2;
  Q := discharge*Functions.signedPower(max(1 - rise^2*lag, 0), 0.5);
end risingFlow;
