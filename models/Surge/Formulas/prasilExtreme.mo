within Surge.Formulas;
function prasilExtreme "Prášil's estimate of a late extreme after a trip, from the exact first one (825, 826)"
  extends Internal.Plant;
  input Integer n "Which extreme: 1 is the upsurge, 2 the downsurge after it, and so on";
  output Units.Head height "Height above the lake, so negative for an even n";
protected
  Real m(unit = "m-1");
algorithm
  assert(n >= 1, "n must be 1 or more");
  m := 2*loss/frictionlessSurge(length, tunnelArea, tankArea, discharge)^2;
  height := 1/(1/exactExtreme(length, tunnelArea, tankArea, discharge, loss) + 2/3*(n - 1)*m);
  height := if mod(n, 2) == 1 then height else -height;
end prasilExtreme;
