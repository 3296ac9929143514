within Surge.Formulas.Internal;
partial function Plant "The inputs that most formulas begin with"
  input Units.Length length "Length of the tunnel, times its inertiaFactor";
  input Units.Area tunnelArea "Cross-section of the tunnel";
  input Units.Area tankArea "Area of the water surface in the tank";
  input Units.Discharge discharge "Flow at full load";
  input Units.Head loss "Head lost in the tunnel at that flow";
end Plant;
