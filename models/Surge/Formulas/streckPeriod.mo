within Surge.Formulas;
function streckPeriod "The period with Streck's allowance for friction (824)"
  input Units.Length length "Length of the tunnel, times its inertiaFactor";
  input Units.Area tunnelArea "Cross-section of the tunnel";
  input Units.Area tankArea "Area of the water surface in the tank";
  output Units.Time T "Period";
algorithm
  T := (1 + tankArea/(200*tunnelArea))*period(length, tunnelArea, tankArea);
end streckPeriod;
