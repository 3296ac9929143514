within Surge.Formulas.Internal;
function coast "Height at which water that rises in a tank, with no outflow, comes to rest"
  input Units.Head height "Where the water is now";
  input Real flowSquared(unit = "1") "Square of its flow now, as a share of the full flow";
  input Units.Head surge "The frictionless surge of the full flow";
  input Units.Head loss "All head lost at the full flow";
  output Units.Head rest;
protected
  Units.Head counted;
  Real m(unit = "m-1"), room(unit = "1");
algorithm
  // Less friction than this moves the answer by under 0.001%, and would be lost in rounding.
  counted := max(loss, 1e-5*surge);
  m := 2*counted/surge^2;
  room := 1 - m*height;
  rest := (1 + lambertW((m*counted*flowSquared - room)*exp(-room)))/m;
end coast;
