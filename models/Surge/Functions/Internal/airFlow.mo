within Surge.Functions.Internal;
function airFlow "Free air through a unit area, from one pressure to a lower one: choked, or on the ellipse that follows the nozzle law"
  input Real upper "Absolute pressure in atmospheres";
  input Real lower;
  output Units.Velocity flux;
protected
  constant Units.Velocity choked = 198.6 "Of air at 20 C";
  constant Real critical = 0.528;
  Real x = min(max(lower/max(upper, 1e-3) - critical, 0)/(1 - critical), 1);
algorithm
  flux := choked*upper*orificeFlow((1 - x^2)*Units.metre, 1, 1)/orificeFlow(Units.metre, 1, 1);
end airFlow;
