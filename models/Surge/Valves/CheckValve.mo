within Surge.Valves;
model CheckValve "A valve that passes water from inlet to outlet only, and shuts as the flow stops"
  // The head at a shut valve hangs on a tiny flow, which must be followed closely.
  extends Interfaces.TwoEnded(Q(nominal = 1e-5*area*Units.metrePerSecond, stateSelect = StateSelect.prefer));
  parameter Units.Area area "Section of the open valve";
  parameter Units.Factor Cd = 1 "Discharge coefficient when open";
  parameter Real leakage(unit = "1", min = 0, max = 1) = 1e-6
    "Share of the area that stays open; a rigid column needs some, to have a head at its shut end";
equation
  Q = Functions.orificeFlow(inlet.H - outlet.H, Cd*area, leakage*area);
  assert(outlet.H - inlet.H <= 1e4, "a flow is forced backward through the check valve");
  annotation(__surgelang(symbol = "valve"));
end CheckValve;
