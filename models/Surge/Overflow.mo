within Surge;
model Overflow "A weir that spills from its higher side, freely or drowned"
  extends Icons.Weir;
  extends Interfaces.TwoEnded;
  parameter Units.Level crest "Elevation of the crest";
  parameter Units.Length width "Length of the crest";
  parameter Real C(min = positive) = 1.84 "Weir coefficient in m^(1/2)/s";
protected
  parameter Real inletSurface = 0, outletSurface = 0 "1 if a lake or a tank is connected directly";
equation
  Q = C*width*Functions.weirFlow(max(inlet.H - crest, 0), max(outlet.H - crest, 0))
    - Functions.Internal.dryLeak(crest - inlet.H, inletSurface) + Functions.Internal.dryLeak(crest - outlet.H, outletSurface);
  annotation(Documentation(info = "<html>
    Free, Q = C*width*depth^1.5. Drowned, the part under the lower level acts as an orifice. Source: the hydraulics
    textbook.
    </html>"),
    __surgelang(symbol = "weir", crest = "crest", spill = "Q",
    asks = {{"surface", "inletSurface", "inlet", "max"}, {"surface", "outletSurface", "outlet", "max"}}));
end Overflow;
