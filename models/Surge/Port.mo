within Surge;
model Port "An orifice or throttle"
  extends Icons.Throttle;
  extends Interfaces.TwoEnded;
  parameter Units.Area area "Area of the opening";
  parameter Units.Factor Cd "Discharge coefficient from inlet to outlet";
  parameter Units.Factor CdReverse = Cd "Discharge coefficient from outlet to inlet";
  parameter Units.Level sill = -none "A head below this level counts as this level";
protected
  parameter Real inletSurface = 0, outletSurface = 0 "1 if a lake or a tank is connected directly";
  parameter Units.Level inletFloor = -none, outletFloor = -none "Of a chamber that is connected directly";
equation
  // Without a sill the law can be solved for either head.
  if sill > -none then
    Q = Functions.orificeFlow(max(inlet.H, sill) - max(outlet.H, sill), Cd*area, CdReverse*area)
      - Functions.Internal.dryLeak(sill - inlet.H, inletSurface) + Functions.Internal.dryLeak(sill - outlet.H, outletSurface);
  else
    Q = Functions.orificeFlow(inlet.H - outlet.H, Cd*area, CdReverse*area);
    assert(min(inlet.H - inletFloor - 0.01, inletFloor - 0.5 - outlet.H) <= 0
      and min(outlet.H - outletFloor - 0.01, outletFloor - 0.5 - inlet.H) <= 0,
      "it sucks water from a chamber with a head below that chamber's floor, so the chamber drains too fast: give it a sill",
      AssertionLevel.warning);
  end if;
  annotation(Documentation(info = "<html>
    Q = Cd*area*sqrt(2*g*drop), with a coefficient of its own for each direction. Give it a sill if one side may
    fall dry. Source: the surge tank textbook.
    </html>"),
    __surgelang(symbol = "port", sill = "sill", offers = {{"exitLoss", 1, "outlet"}},
    asks = {{"surface", "inletSurface", "inlet", "max"}, {"surface", "outletSurface", "outlet", "max"},
      {"floor", "inletFloor", "inlet", "max"}, {"floor", "outletFloor", "outlet", "max"}}));
end Port;
