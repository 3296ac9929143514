within Surge.Interfaces;
partial model Valve "A valve that follows a closing law; add an equation for flowArea"
  // The head at a nearly shut valve hangs on a tiny flow, which must be followed closely.
  extends TwoEnded(Q(nominal = 1e-5*area*Units.metrePerSecond, stateSelect = StateSelect.prefer));
  parameter Units.Area area "Section of the open valve";
  parameter Units.Time times[:] = {0} "Instants, in order; a repeated time is a step" annotation(Evaluate = true);
  parameter Real openings[:](each unit = "1", each min = 0, each max = 1) = {1}
    "Opening at each instant, from 0 (shut) to 1; the run starts steady" annotation(Evaluate = true);
  parameter Real leakage(unit = "1", min = 0, max = 1) = 1e-6
    "Share of the area that stays open when shut; a rigid column needs some, to have a head at its shut end";
  Real opening(unit = "1") "Opening";
protected
  Schedule law(final times = times, final values = openings);
  Real flowArea(unit = "m2") "Flow over sqrt(2g*drop)";
  Real leakyArea(unit = "m2") = flowArea + leakage*area*(1 - opening);
equation
  assert(size(openings, 1) == size(times, 1), "times and openings must have the same number of entries");
  opening = law.value;
  Q = Functions.orificeFlow(inlet.H - outlet.H, leakyArea, leakyArea);
  assert(abs(inlet.H - outlet.H) <= 1e4,
    "a rigid water column would need endless pressure to follow this valve: give it a closure time, such as times = {0, 10}, and a leakage above 0, or use a Conduits.ElasticPipe");
  annotation(__surgelang(summary = {"Q", "inlet.H"}, symbol = "valve",
    offers = {{"gate", 1, "inlet"}, {"gate", 1, "outlet"}, {"exitLoss", 1, "outlet"}}));
end Valve;
