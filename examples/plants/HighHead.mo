model HighHead "A Francis unit under 400 m loses its load. Its gate shuts in two strokes"
  parameter Real area(unit = "m2") = 20 "Of the tank";
  parameter Real fastStroke(unit = "s") = 5 "From full opening to a quarter";
  parameter Real slowStroke(unit = "s") = 8 "From there to shut";
  Surge.Reservoir lake(level = 410);
  Surge.Tunnel tunnel(length = 3000, area = 8, friction(n = 0.013));
  Surge.Tank tank(area = area);
  Surge.Conduits.ElasticPipe penstock(length = 600, diameter = 2.2, waveSpeed = 1200, chainages = {0, 80, 560, 600},
    elevations = {375, 372, -2, -2}, redeclare Surge.Friction.Darcy friction(f = 0.012));
  Surge.Machines.Francis unit(ratedDischarge = 18, ratedHead = 400, ratedSpeed = 600, momentOfInertia = 1.1e5,
    runawaySpeed = 1.6, runawayFlow = 0.6, runner = -3, draftArea = 2.5,
    tripTime = 0, times = {0, fastStroke, fastStroke + slowStroke}, openings = {1, 0.25, 0});
  Surge.Tunnel draftTube(length = 150, area = 9, K = 1, friction(n = 0.013));
  Surge.Reservoir tailwater(level = 0);
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(tank.base, penstock.inlet);
  connect(penstock.outlet, unit.inlet);
  connect(unit.outlet, draftTube.inlet);
  connect(draftTube.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 80));
end HighHead;
