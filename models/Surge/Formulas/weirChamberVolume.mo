within Surge.Formulas;
function weirChamberVolume
  "Vogt's estimate of the water that a shaft of tankArea spills into a chamber after a trip (850)"
  extends Internal.Plant;
  input Units.Head height "Highest level in the shaft, above the lake";
  input Units.Head crest "Height of the weir's crest above the lake";
  input Units.Discharge crestFlow = risingFlow(length, tunnelArea, tankArea, discharge, loss, crest)
    "Flow in the tunnel as the water reaches the crest";
  output Units.Volume volume "Volume";
algorithm
  assert(height >= crest, "height must not be below the crest");
  assert(crest > 0, "crest must be above the lake");
  volume := Internal.inertiaVolume(length, tunnelArea, discharge, loss)
    *log(1 + loss*(crestFlow/discharge)^2/(0.85*height + 0.15*crest))/2 - tankArea*(height - crest);
  assert(volume >= 0, "the water never rises to this height");
end weirChamberVolume;
