within Surge.Formulas;
function exactExtreme "The exact series of extremes in a simple tank after a trip (820-822)"
  extends Internal.Plant;
  input Integer n = 1 "Which extreme: 1 is the upsurge, 2 the downsurge after it, and so on";
  output Units.Head height "Height above the lake, so negative for an even n";
protected
  Units.Head surge;
algorithm
  assert(n >= 1, "n must be 1 or more");
  assert(loss >= 0, "loss must not be negative");
  surge := frictionlessSurge(length, tunnelArea, tankArea, discharge);
  height := Internal.coast(-loss, 1, surge, loss);
  // A fall from rest mirrors a rise from rest.
  for i in 2:n loop
    height := Internal.coast(-height, 0, surge, loss);
  end for;
  height := if mod(n, 2) == 1 then height else -height;
end exactExtreme;
