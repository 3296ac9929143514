within Surge.Channels.Internal;
function endFlow "Flow out of a channel's end: whatever keeps the heads together, up to the critical flow of a free fall"
  input Units.Head drop "The channel's level less the head outside";
  input Real conductance(unit = "m2/s") "So large that the drop is negligible";
  input Units.Discharge critical;
  output Units.Discharge Q;
algorithm
  // The trace beyond the critical flow gives every flow one drop.
  Q := min(conductance*drop, critical) + 1e-12*max(conductance*drop - critical, 0);
  annotation(inverse(drop = endDrop(Q, conductance, critical)));
end endFlow;
