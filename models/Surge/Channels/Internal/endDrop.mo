within Surge.Channels.Internal;
function endDrop "The exact inverse of endFlow"
  input Units.Discharge Q;
  input Real conductance(unit = "m2/s");
  input Units.Discharge critical;
  output Units.Head drop;
algorithm
  drop := (min(Q, critical) + 1e12*max(Q - critical, 0))/conductance;
  annotation(inverse(Q = endFlow(drop, conductance, critical)));
end endDrop;
