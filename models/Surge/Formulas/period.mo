within Surge.Formulas;
function period "Period of the swing without friction (823)"
  input Units.Length length "Length of the tunnel, times its inertiaFactor";
  input Units.Area tunnelArea "Cross-section of the tunnel";
  input Units.Area tankArea "Area of the water surface in the tank; between two tanks, A1*A2/(A1 + A2)";
  output Units.Time T "Period";
algorithm
  assert(length > 0, "length must be above zero");
  assert(tunnelArea > 0, "tunnelArea must be above zero");
  assert(tankArea > 0, "tankArea must be above zero");
  T := 2*pi*sqrt(length*tankArea/(g*tunnelArea));
end period;
