within Surge.Formulas;
function upperChamberVolume
  "Water to be stored after a trip if the head rises at once to a height and stays there (846, 863)"
  input Units.Length length "Length of the tunnel, times its inertiaFactor";
  input Units.Area tunnelArea "Cross-section of the tunnel";
  input Units.Discharge discharge "Flow at full load";
  input Units.Head loss "Head lost in the tunnel at that flow";
  input Units.Head height "That height, above the lake";
  output Units.Volume volume "Volume";
algorithm
  assert(height > 0, "height must be above zero");
  volume := Internal.inertiaVolume(length, tunnelArea, discharge, loss)*log(1 + loss/height)/2;
end upperChamberVolume;
