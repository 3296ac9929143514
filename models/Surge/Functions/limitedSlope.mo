within Surge.Functions;
function limitedSlope "Van Albada's mean of two differences: near the smaller one at a front, their average below 1 cm"
  input Units.Head behind;
  input Units.Head ahead;
  output Units.Head slope;
protected
  constant Real ripple(unit = "m2") = 1e-4;
algorithm
  slope := (behind*(ahead^2 + ripple) + ahead*(behind^2 + ripple))/(behind^2 + ahead^2 + 2*ripple);
end limitedSlope;
