within Surge.Functions;
function crestFlow "Ideal flow over a unit width of a level crest, free or drowned, with the velocity of approach"
  input Units.Head a "Height of the water over the crest on one side; negative if below it";
  input Units.Head b "The same on the other side";
  input Units.Head approach "Velocity head of approach: positive on side a, negative on side b";
  output Real q(unit = "m2/s") "From a to b";
protected
  Real onA = max(approach, 0);
  Real onB = max(-approach, 0);
algorithm
  q := 2/3*sqrt(2*g)*(weirFlow(max(a, 0) + onA, max(b, 0) + onB) - weirFlow(onA, onB));
end crestFlow;
