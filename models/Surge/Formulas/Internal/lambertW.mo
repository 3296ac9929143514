within Surge.Formulas.Internal;
function lambertW "The root w >= -1 of w*exp(w) = x, for x > -1/e"
  input Real x;
  output Real w;
protected
  Real p, miss;
algorithm
  // Halley's method triples the digits of these guesses at each step.
  p := sqrt(2*(1 + exp(1)*x));
  w := if x < 0 then -1 + p/(1 + p/3) else 0.75*log(1 + max(x, 0));
  for i in 1:4 loop
    miss := w - x*exp(-w);
    w := w - miss/(w + 1 - (w + 2)*miss/(2*w + 2));
  end for;
end lambertW;
