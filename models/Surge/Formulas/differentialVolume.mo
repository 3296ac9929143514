within Surge.Formulas;
function differentialVolume
  "Vogt's estimate of the water that a differential tank stores after a trip, riser included (858)"
  extends Internal.Plant;
  input Real riserArea(unit = "m2") "The part of tankArea that is the riser";
  input Units.Head throttleLoss "Head lost in the ports if the whole discharge flows through them";
  input Units.Head height "Highest level, above the lake";
  input Units.Head crest "Height of the riser's rim above the lake";
  output Units.Volume volume "Volume between the steady level and the highest";
protected
  Real spilled(unit = "1"), idle(unit = "1");
algorithm
  assert(riserArea >= 0, "riserArea must not be negative");
  assert(tankArea > riserArea, "tankArea must be more than riserArea");
  assert(throttleLoss > 0, "throttleLoss must be above zero");
  assert(height >= crest, "height must not be below the crest");
  spilled := 1 - 2/3*sqrt((loss + height)/throttleLoss);
  idle := (height + 0.3*loss)/(2*height + 0.3*loss)*riserArea/tankArea;
  assert(spilled > idle, "throttleLoss is too small for this formula, which needs a riser that spills");
  volume := upperChamberVolume(length, tunnelArea, discharge, loss, 0.85*height + 0.15*crest)/(1 - idle/spilled);
end differentialVolume;
