within Surge.Functions;
function weirFlow "sqrt(a - b)*(a + b/2) from the deeper side, linear below a difference of 0.1 mm"
  input Units.Head a "Depth over the crest on one side";
  input Units.Head b "Depth over the crest on the other side";
  output Real y "Flow from a to b over a unit width, for a unit coefficient";
algorithm
  y := orificeFlow(a - b, 1, 1)/sqrt(2*g)*(max(a, b) + min(a, b)/2);
end weirFlow;
