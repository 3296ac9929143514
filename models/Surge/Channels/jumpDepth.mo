within Surge.Channels;
function jumpDepth "Depth after a hydraulic jump in a rectangular channel; a subcritical stream keeps its own"
  input Units.Head depth "Depth before the jump";
  input Units.Velocity v "Mean velocity before the jump";
  input Real unevenness = 1 "Allowance on v^2 for the uneven velocity over the section, up to 1.1";
  output Units.Head after;
protected
  Units.Head wet = max(depth, Internal.film);
algorithm
  after := max(depth, 0)*max(sqrt(2*unevenness*v^2/(g*wet) + 1/4) - 1/2, 1);
end jumpDepth;
