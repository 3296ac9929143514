within Surge.Conduits.Internal;
function between "The value at x of the line through the points i and i + 1"
  input Real x, xs[:], ys[:];
  input Integer i;
  output Real y;
algorithm
  y := ys[i] + (ys[i + 1] - ys[i])*(x - xs[i])/(xs[i + 1] - xs[i]);
end between;
