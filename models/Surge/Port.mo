within Surge;
model Port "An orifice or throttle"
  extends Icons.Throttle;
  extends Internal.Edged(final dryEdge = sill);
  parameter Units.Section area "Area of the opening";
  parameter Units.DischargeCoefficient Cd "Discharge coefficient from inlet to outlet";
  parameter Units.DischargeCoefficient CdReverse = Cd "Discharge coefficient from outlet to inlet";
  parameter Units.Level sill = -none "A head below this level counts as this level";
equation
  // Without a sill the law can be solved for either head.
  if sill > -none then
    Q = Functions.orificeFlow(max(inlet.H, sill) - max(outlet.H, sill), Cd*area, CdReverse*area);
  else
    Q = Functions.orificeFlow(inlet.H - outlet.H, Cd*area, CdReverse*area);
  end if;

  // Checks
protected
  parameter Real opening(unit = "m2") = min(Cd, CdReverse)*area;
  Internal.Checks.MissingSill missingSillCheck(inlet = inlet.H, outlet = outlet.H) if sill <= -none;
  annotation(Documentation(info = "<html>
    Q = Cd*area*sqrt(2*g*drop), with a coefficient of its own for each direction. Give it a sill if one side may
    fall dry. Source: the surge tank textbook.
    </html>"),
    __surgelang(symbol = "port", section = "area", sill = "sill", offers = {{"exitLoss", 1, "outlet"}, {"edge", "sill", "inlet"}, {"edge", "sill", "outlet"},
    {"opening", "opening", "inlet"}, {"opening", "opening", "outlet"}}, passes = {"gate", "column"},
    assumes = "The discharge coefficient holds at every head."));
end Port;
