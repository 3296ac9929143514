within Surge;
model Port "An orifice or throttle"
  extends Interfaces.TwoEnded;
  parameter Units.Area area "Area of the opening";
  parameter Units.Factor Cd "Discharge coefficient from inlet to outlet";
  parameter Units.Factor CdReverse = Cd "Discharge coefficient from outlet to inlet";
  parameter Units.Level sill = -none "A head below this level counts as this level";
equation
  // Without a sill the law can be solved for either head.
  if sill > -none then
    Q = Functions.orificeFlow(max(inlet.H, sill) - max(outlet.H, sill), Cd*area, CdReverse*area);
  else
    Q = Functions.orificeFlow(inlet.H - outlet.H, Cd*area, CdReverse*area);
  end if;
  annotation(__surgelang(symbol = "port",
    solverHint = "a Port with a sill says nothing about a head below the sill: give each side a Tank, Riser or Chamber"));
end Port;
