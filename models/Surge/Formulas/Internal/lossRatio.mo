within Surge.Formulas.Internal;
function lossRatio "The loss over the frictionless surge; the textbook's epsilon is its inverse square"
  extends Plant;
  output Real ratio(unit = "1");
algorithm
  assert(loss >= 0, "loss must not be negative");
  ratio := loss/frictionlessSurge(length, tunnelArea, tankArea, discharge);
end lossRatio;
