within Surge.Functions;
function circleFlow "Ideal flow through a circle in a wall, summed over 24 level strips of exact area"
  input Units.Head a "Height of the water over the centre on one side";
  input Units.Head b "The same on the other side";
  input Units.Head approach "Velocity head of approach: positive on side a, negative on side b";
  input Units.Length radius;
  output Units.Discharge Q "From a to b";
protected
  constant Integer strips = 24;
  constant Real turn = pi/strips;
  Real edge, width, overLower, overUpper;
algorithm
  Q := 0;
  overLower := crestFlow(a + radius, b + radius, approach);
  for i in 1:strips loop
    edge := -radius*cos(i*turn);
    width := radius*(turn - (sin(2*i*turn) - sin(2*(i - 1)*turn))/2)/(cos((i - 1)*turn) - cos(i*turn));
    overUpper := crestFlow(a - edge, b - edge, approach);
    Q := Q + width*(overLower - overUpper);
    overLower := overUpper;
  end for;
end circleFlow;
