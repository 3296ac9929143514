model LocalLosses "One flow through every kind of local loss in turn"
  import Surge.Losses;
  parameter Real area(unit = "m2") = 0.2 "Section of the pipe";
  Surge.Inflow supply(times = {0}, flows = {0.5});
  Losses.Entrance entrance(area = area);
  Losses.Expansion expansion(inletArea = area, outletArea = 2*area);
  Losses.Contraction contraction(inletArea = 2*area, outletArea = area);
  Losses.Diaphragm diaphragm(area = area, holeArea = area/2);
  Losses.Elbow elbow(area = area, angle = 90);
  Losses.Bend bend(diameter = 0.5, radius = 0.5);
  Losses.Exit exit(area = area);
  Surge.Reservoir tail(level = 0);
equation
  connect(supply.outlet, entrance.inlet);
  connect(entrance.outlet, expansion.inlet);
  connect(expansion.outlet, contraction.inlet);
  connect(contraction.outlet, diaphragm.inlet);
  connect(diaphragm.outlet, elbow.inlet);
  connect(elbow.outlet, bend.inlet);
  connect(bend.outlet, exit.inlet);
  connect(exit.outlet, tail.outlet);
  annotation(experiment(StopTime = 1));
end LocalLosses;
