within Surge.Formulas;
function lowerChamberVolume
  "Water to be supplied after the load rises if the head falls at once to a depth and stays there (864)"
  input Units.Length length "Length of the tunnel, times its inertiaFactor";
  input Units.Area tunnelArea "Cross-section of the tunnel";
  input Units.Discharge discharge "Flow at full load";
  input Units.Head loss "Head lost in the tunnel at that flow";
  input Units.Head depth "That depth, below the lake";
  input Units.Discharge partDischarge = 0 "Flow before the change";
  output Units.Volume volume "Volume";
protected
  Real n(unit = "1"), X(unit = "1");
algorithm
  assert(depth > loss, "depth must be more than the loss, or the tunnel never reaches full flow");
  n := Internal.share(partDischarge, discharge);
  X := sqrt(depth/loss);
  volume := Internal.inertiaVolume(length, tunnelArea, discharge, loss)/2
    *(log((X - n)*(X + 1)/((X + n)*(X - 1)))/X - log((X^2 - n^2)/(X^2 - 1)));
end lowerChamberVolume;
