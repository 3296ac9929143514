within Surge.Functions;
function notchFlow "Ideal flow through a right-angled V-notch, free or drowned, with the velocity of approach"
  input Units.Head a "Height of the water over the point on one side; negative if below it";
  input Units.Head b "The same on the other side";
  input Units.Head approach "Velocity head of approach: positive on side a, negative on side b";
  output Real Q "From a to b, in m3/s";
protected
  Real onA = max(a, 0) + max(approach, 0);
  Real onB = max(b, 0) + max(-approach, 0);
  Real high = max(onA, onB);
  Real low = min(onA, onB);
algorithm
  // The second term takes back the part between the water surface and the energy line.
  Q := orificeFlow(onA - onB, 1, 1)*(low^2 + 4/3*high*(high - low) - 4/5*(high - low)^2)
    - orificeFlow(approach, 1, 1)*abs(approach)*(4/3*high - 4/5*abs(approach));
end notchFlow;
