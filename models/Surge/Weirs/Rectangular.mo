within Surge.Weirs;
model Rectangular "A rectangular weir, free or drowned, with Francis's end contractions"
  extends Icons.Weir;
  extends Interfaces.Opening;
  parameter Units.Level crest "Elevation of the crest";
  parameter Units.Length width "Length of the crest";
  parameter Integer contractions(min = 0) = 0 "Number of ends at which the nappe contracts: 2 for a notch in a wide wall";
  parameter Units.Factor Cd = 0.622 "Discharge coefficient without end contractions";
  Units.Head depth "Height of the higher water over the crest";
protected
  // Francis's rule would close a deep, narrow notch altogether, so it stops at a fifth of the width.
  Units.Head narrowing = min(contractions*depth/10, width/5);
equation
  depth = max(max(inlet.H, outlet.H) - crest, 0);
  Q = Cd*(width - narrowing)*Functions.crestFlow(inlet.H - crest, outlet.H - crest, approach)
    - Functions.Internal.dryLeak(crest - inlet.H, inletSurface) + Functions.Internal.dryLeak(crest - outlet.H, outletSurface);
  assert(contractions*depth <= width, "the notch is too deep for Francis's rule of end contractions", AssertionLevel.warning);
  annotation(Documentation(info = "<html>
    Free, Q = 2/3*Cd*sqrt(2*g)*width*depth^1.5. Each end contraction takes a tenth of the depth off the width.
    Source: the hydraulics textbook.
    </html>"),
    __surgelang(symbol = "weir", crest = "crest", spill = "Q"));
end Rectangular;
