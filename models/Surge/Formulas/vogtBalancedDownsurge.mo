within Surge.Formulas;
function vogtBalancedDownsurge
  "Vogt's estimate of the downsurge in a throttled (857) or differential tank (860) with balancedThrottleLoss"
  extends Internal.Plant;
  input Units.Discharge partDischarge = 0 "Flow before the change";
  input Real riserArea(unit = "m2") = 0 "The part of tankArea that is the riser";
  output Units.Head depth "Fall below the lake";
protected
  Real idle(unit = "1") "The share of the area that the riser takes from the chamber's work";
algorithm
  assert(riserArea >= 0, "riserArea must not be negative");
  idle := riserArea/tankArea/(2 - 4/3*(1 - Internal.share(partDischarge, discharge)));
  assert(idle < 1, "riserArea is too large a part of tankArea for this formula");
  // So throttled, a tank does the work of a simple one twice its size.
  depth := vogtDownsurge(length, tunnelArea, 2*(1 - idle)*tankArea, discharge, loss, partDischarge);
end vogtBalancedDownsurge;
