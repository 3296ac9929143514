within Surge.Channels;
function meanFromBed "Mean velocity of a canal from the velocity at its bed, after Darcy and Bazin (351)"
  input Units.Velocity bed "Velocity at the bed";
  input Real C "Chezy's coefficient in m^(1/2)/s";
  output Units.Velocity v;
algorithm
  // Their 10.87*sqrt(radius*slope) in feet is 6.001*v/C in metres.
  assert(C > 6.001, "C must be above 6");
  v := bed*C/(C - 6.001);
end meanFromBed;
