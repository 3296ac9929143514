within Surge.Channels;
function meanFromSurface "Mean velocity of a canal from the greatest velocity at its surface, after Bazin (350)"
  input Units.Velocity surface "Greatest velocity at the surface";
  input Real C "Chezy's coefficient in m^(1/2)/s";
  output Units.Velocity v;
algorithm
  // Bazin's 25.4*sqrt(radius*slope) in feet is 14.02*v/C in metres.
  v := surface*C/(C + 14.02);
end meanFromSurface;
