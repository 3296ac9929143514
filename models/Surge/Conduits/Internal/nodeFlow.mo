within Surge.Conduits.Internal;
function nodeFlow "The flow Q at which 2*impedance*Q + resistance*Q*abs(Q) equals a difference of two waves"
  input Units.Head difference;
  input Real impedance(unit = "s/m2");
  input Real resistance(unit = "s2/m5");
  output Units.Discharge Q;
algorithm
  Q := difference/(impedance + sqrt(impedance^2 + abs(resistance*difference)));
end nodeFlow;
