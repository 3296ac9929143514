within Surge.Formulas;
function throttledUpsurge "The exact upsurge after a trip in a tank behind a throttle (853, 854)"
  extends Internal.Plant;
  input Units.Head throttleLoss "Head lost in the throttle if the whole discharge flows into the tank";
  output Units.Head height "Rise of the water above the lake; the head in the tunnel may be higher";
algorithm
  assert(loss >= 0, "loss must not be negative");
  assert(throttleLoss >= 0, "throttleLoss must not be negative");
  height := Internal.coast(-loss, 1, frictionlessSurge(length, tunnelArea, tankArea, discharge), loss + throttleLoss);
end throttledUpsurge;
