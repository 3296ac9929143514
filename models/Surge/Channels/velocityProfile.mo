within Surge.Channels;
function velocityProfile "Velocity at one point of a vertical in a wide channel: Bazin's parabola"
  input Real down "Depth of the point over that of the channel: 0 at the surface, 1 at the bed";
  input Units.Velocity v "Mean velocity";
  input Real C "Chezy's coefficient in m^(1/2)/s";
  input Real fastest = 0 "Value of down at which the water is fastest";
  output Units.Velocity velocity;
algorithm
  assert(C > 0, "C must be above zero");
  assert(fastest >= 0 and fastest <= 0.5, "fastest must lie between 0 and 0.5");
  // Bazin's 36.3*sqrt(depth*slope) in feet is 20.04*v/C in metres.
  velocity := v + 20.04*v/C*(1/3 - fastest + fastest^2 - (down - fastest)^2)/(1 - fastest)^2;
end velocityProfile;
