within Surge.Formulas;
function balancedThrottleLoss
  "The throttle that drops the tunnel's head to the final downsurge as soon as the load rises (859)"
  input Units.Discharge discharge "Flow at full load";
  input Units.Head loss "Head lost in the tunnel at that flow";
  input Units.Head depth "The downsurge, below the lake";
  input Units.Discharge partDischarge = 0 "Flow before the change";
  output Units.Head throttleLoss "Head lost in the throttle at the whole discharge";
protected
  Real n(unit = "1");
algorithm
  assert(partDischarge < discharge, "partDischarge must be less than discharge");
  assert(depth >= loss, "depth must not be less than the loss");
  n := Internal.share(partDischarge, discharge);
  throttleLoss := (depth - loss*n^2)/(1 - n)^2;
end balancedThrottleLoss;
