within Surge.Conduits;
model Pipeline "An elastic line along one profile, with stations at which valves, tanks and branches join it"
  extends Icons.Conduit;
  parameter Units.Head chainages[:] "Of the points of the profile; the line runs from the first to the last";
  parameter Units.Level elevations[size(chainages, 1)] "Elevation of the crown at each chainage";
  parameter Units.Head stations[:] = fill(0, 0) "Chainages, in order, at which something joins it";
  parameter Units.Diameter diameter "Inner diameter";
  parameter Units.Velocity waveSpeed(min = positive) "Speed of sound in the pipe; see Conduits.soundSpeed";
  parameter Units.Diameter diameters[size(stations, 1) + 1] = fill(diameter, size(stations, 1) + 1) "Of each part, where they differ";
  parameter Units.Velocity waveSpeeds[size(stations, 1) + 1] = fill(waveSpeed, size(stations, 1) + 1) "In each part, where they differ";
  parameter Boolean columnSeparation = false "Let the water part wherever its pressure falls to that of vapour";
  parameter Boolean unsteadyFriction = false "Add the damping of a changing flow, after Vardy and Brown";
  parameter Integer segments(min = 2) = if columnSeparation then max(div(60, size(stations, 1) + 1), 20) else 40 "Of each part";
  parameter Units.LossFactor K = 0 "Sum of the local losses, in velocity heads, spread along the line";
  replaceable model friction = Friction.Manning constrainedby Friction.Law "Friction law";
  final parameter Units.Level stationCrowns[size(stations, 1)] = {Functions.interpolate(x, chainages, elevations) for x in stations}
    "Elevation of the crown at each station";
  Node inlet
    annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
  Node outlet
    annotation(Placement(transformation(extent = {{90, -10}, {110, 10}})));
  Node station[size(stations, 1)]
    annotation(Placement(transformation(extent = {{-10, 25}, {10, 45}})));
  ElasticPipe part[n](inletChainage = cuts[1:n], length = lengths, diameter = diameters, waveSpeed = waveSpeeds, K = K*lengths/sum(lengths),
    each chainages = chainages, each elevations = elevations, each segments = segments, each columnSeparation = columnSeparation,
    each unsteadyFriction = unsteadyFriction, redeclare each Law friction) "One pipe from each station to the next";
  Units.Head leastPressure = min(part.leastPressure) "Least pressure head at the crown";
  Units.Head leastPressureAt = min(lowestAt) "Chainage of that place";
protected
  model Law = friction;
  parameter Integer n = size(stations, 1) + 1;
  parameter Units.Head cuts[n + 1] = cat(1, {chainages[1]}, stations, {chainages[end]});
  parameter Units.Head lengths[n] = {max(cuts[i + 1] - cuts[i], 1e-3*Units.metre) for i in 1:n};
  Units.Head lowestAt[n];
equation
  for i in 1:n loop
    lowestAt[i] = noEvent(if part[i].leastPressure <= leastPressure then part[i].leastPressureAt else cuts[n + 1]);
  end for;
  connect(inlet, part[1].inlet);
  for i in 1:n - 1 loop
    connect(part[i].outlet, part[i + 1].inlet);
    connect(part[i].outlet, station[i]);
  end for;
  connect(part[n].outlet, outlet);

  // Checks
  assert(min(cuts[2:end] - cuts[1:n]) > 0, "stations must rise, and lie between the first and the last of the chainages");
  annotation(Documentation(info = "<html>
    It is one ElasticPipe from each station to the next. For another friction law than Manning's, write
    redeclare model friction = Surge.Friction.Darcy(f = 0.018).
    </html>"),
    __surgelang(summary = {"inlet.H", "outlet.H"}, required = {"inlet", "outlet"}));
end Pipeline;
