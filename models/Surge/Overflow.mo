within Surge;
model Overflow "A weir that spills from its higher side, freely or drowned"
  extends Interfaces.TwoEnded;
  parameter Units.Level crest "Elevation of the crest";
  parameter Units.Length width "Length of the crest";
  parameter Real C(min = positive) = 1.84 "Weir coefficient in m^(1/2)/s";
equation
  Q = C*width*Functions.weirFlow(max(inlet.H - crest, 0), max(outlet.H - crest, 0));
  annotation(__surgelang(symbol = "weir", crest = "crest", spill = "Q",
    solverHint = "a dry weir says nothing about the head before it: connect it to the top of a Tank or Riser"));
end Overflow;
