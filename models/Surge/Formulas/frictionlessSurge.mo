within Surge.Formulas;
function frictionlessSurge "Height of the swing after a trip or a start, without friction"
  input Units.Length length "Length of the tunnel, times its inertiaFactor";
  input Units.Area tunnelArea "Cross-section of the tunnel";
  input Units.Area tankArea "Area of the water surface in the tank";
  input Units.Discharge discharge "Flow at full load";
  output Units.Head height "Rise above the lake, or fall below it";
algorithm
  assert(discharge > 0, "discharge must be above zero");
  height := discharge*period(length, tunnelArea, tankArea)/(2*pi*tankArea);
end frictionlessSurge;
