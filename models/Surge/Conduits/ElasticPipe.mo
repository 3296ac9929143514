within Surge.Conduits;
model ElasticPipe "A full pipe with water hammer: pressure travels along it at the speed of sound"
  extends Icons.Conduit;
  parameter Units.Length length "Length";
  parameter Units.Diameter diameter = sqrt(4*crossSection/pi) "Inner diameter; leave it out for a section that is not round";
  parameter Units.Section crossSection = none "Area of a section that is not round";
  parameter Units.Length hydraulicRadius = diameter/4 "Area over wetted perimeter; a circle's by default";
  parameter Units.Velocity waveSpeed(min = positive) "Speed of sound in the pipe; see Conduits.soundSpeed"
    annotation(__surgelang(usual = {5, 2000}, slip = "is it in kilometres or feet a second?"));
  parameter Boolean columnSeparation = false "Let the water part wherever its pressure falls to that of vapour";
  parameter Boolean unsteadyFriction = false "Add the damping of a changing flow, after Vardy and Brown";
  parameter Integer segments(min = 2) = if columnSeparation then 60 else 40
    "Number of points along it; every ten make a reach with its own friction, or with columnSeparation each does";
  parameter Units.LossFactor K = 0 "Sum of the local losses, in velocity heads, spread along the pipe";
  parameter Units.Level inletCrown = -none "Elevation of the crown at the inlet";
  parameter Units.Level outletCrown = -none "Elevation of the crown at the outlet";
  parameter Units.Head chainages[:] = fill(0, 0) "From 0 at the inlet to length, for a crown that is not straight";
  parameter Units.Level elevations[:] = fill(0, 0) "Elevation of the crown at each chainage";
  parameter Units.Head inletChainage = none "Where it begins, if chainages and elevations are those of a longer line";
  final parameter Units.Section area = pi*diameter^2/4 "Cross-section";
  final parameter Units.Length positions[segments] = {length*(i - 0.5)/segments for i in 1:segments} "Distances of the heads and flows from the inlet";
  replaceable Friction.Manning friction constrainedby Friction.Law(
    final length = length, final area = area, final hydraulicRadius = hydraulicRadius, final Q = typicalFlow) "Friction law";
  Node inlet(Q(nominal = area*Units.metrePerSecond))
    annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
  Node outlet(Q(start = -area*Units.metrePerSecond, nominal = area*Units.metrePerSecond))
    annotation(Placement(transformation(extent = {{90, -10}, {110, 10}})));
  Units.Discharge Q(start = area*Units.metrePerSecond) "Flow at the inlet";
  Units.WaterVelocity inletVelocity "Mean velocity at the inlet";
  Units.Head heads[segments] "Head in the middle of each segment, from the inlet on; their extremes are the envelope";
  Units.Discharge flows[segments] "Flow in each segment";
  Units.Head leastPressure "Least pressure head at the crown, of all places where that is given; else above level 0 at the ends";
  Units.Head leastPressureAt "Chainage of that place";
  Units.Volume cavityVolume "Of all vapour cavities along it";
protected
  parameter Integer m = if columnSeparation then segments else (if unsteadyFriction then 2 else 1)*max(4, div(segments + 9, 10))
    "Reaches; reach k runs from node k to node k + 1";
  parameter Units.Time reachTime = length/waveSpeed/m;
  parameter Real impedance(unit = "s/m2") = waveSpeed/(g*area);
  parameter Real admittance(unit = "m2/s") = 1/(2*impedance) "The flow for each metre between the two waves";
  parameter Units.Head guess = waveSpeed*Units.metrePerSecond/g "The start is sought from 1 m/s";
  Units.Head H[m + 1] "At the nodes";
  Units.Head unparted[m + 1] "The same, if the water could not part";
  Units.Head down[m] "Head plus impedance times flow, where a reach begins";
  Units.Head up[m] "Head minus impedance times flow, where it ends";
  Units.Head sentDown[m](each start = guess), sentUp[m](each start = -guess) "The same, less what they lose in the reach";
  Units.Head arrivingDown[m](each start = guess), arrivingUp[m](each start = -guess) "At its other end";
  Units.Discharge nodeFlows[m + 1](each start = area*Units.metrePerSecond);
  Units.Discharge typicalFlow(start = area*Units.metrePerSecond) = losses.typicalFlow;
  Internal.ReachLosses losses(m = m, area = area, impedance = impedance, K = K, headLoss = friction.headLoss,
    down = down, up = up, nodeFlows = nodeFlows);
  Internal.UnsteadyFriction unsteady(isOn = unsteadyFriction, m = m, area = area, diameter = 4*hydraulicRadius,
    reach = length/m, reachTime = reachTime, nodeFlows = nodeFlows);
  Internal.GasCavities cavities(isOn = columnSeparation, m = m, area = area, impedance = impedance, reach = length/m,
    reachTime = reachTime, origin = profile.origin, places = profile.places, crowns = profile.crowns, unparted = unparted);
  Internal.Envelope envelope(m = m, segments = segments, canPart = columnSeparation, reachTime = reachTime,
    leavingDown = down, fromOutlet = up[m], sentDown = sentDown, sentUp = sentUp);
  Internal.Profile profile(length = length, inletCrown = inletCrown, outletCrown = outletCrown, chainages = chainages,
    elevations = elevations, inletChainage = inletChainage);
  Internal.Crown crown(length = length, segments = segments, canPart = columnSeparation, origin = profile.origin,
    places = profile.places, crowns = profile.crowns, isSurveyed = size(chainages, 1) > 0, heads = cat(1, {inlet.H}, heads, {outlet.H}));
equation
  // Each wave crosses a reach unchanged, but for its losses.
  for k in 1:m loop
    down[k] = 2*H[k] - arrivingUp[k];
    up[k] = 2*H[k + 1] - arrivingDown[k];
    sentDown[k] = down[k] - losses.ofDown[k] - unsteady.losses[k];
    sentUp[k] = up[k] + losses.ofUp[k] + unsteady.losses[k + 1];
    arrivingDown[k] = delay(sentDown[k], reachTime);
    arrivingUp[k] = delay(sentUp[k], reachTime);
  end for;
  // Two waves meet at an inner node. At an end, one wave meets the flow there.
  for k in 2:m loop
    unparted[k] = (arrivingDown[k - 1] + arrivingUp[k])/2;
    nodeFlows[k] = admittance*(arrivingDown[k - 1] - arrivingUp[k]);
  end for;
  unparted[1] = arrivingUp[1] + impedance*inlet.Q;
  unparted[m + 1] = arrivingDown[m] + impedance*outlet.Q;
  nodeFlows[1] = (H[1] - arrivingUp[1])/impedance;
  nodeFlows[m + 1] = (arrivingDown[m] - H[m + 1])/impedance;
  H = cavities.heads;
  inlet.H = H[1];
  outlet.H = H[m + 1];

  Q = inlet.Q;
  inletVelocity = Q/area;
  for i in 1:segments loop
    flows[i] = admittance*(envelope.down[i] - envelope.up[i]);
    if columnSeparation then
      heads[i] = max(0.5*(envelope.down[i] + envelope.up[i] - losses.resistance*flows[i]*abs(flows[i])), cavities.lowestBetween[i]);
    else
      // The last term turns the steps of the grade line into its slope.
      heads[i] = 0.5*(envelope.down[i] + envelope.up[i]) + (0.5 - envelope.shares[i])*losses.resistance*flows[i]*abs(flows[i]);
    end if;
  end for;
  leastPressure = crown.leastPressure;
  leastPressureAt = crown.leastPressureAt;
  cavityVolume = cavities.volume;

  // Checks
  assert(diameter < 1e20, "it needs a diameter, or a crossSection");
  assert(crossSection >= none or abs(area - crossSection) <= 1e-9*area, "give it a diameter or a crossSection, but not both");
  annotation(Documentation(info = "<html>
    The method of characteristics: head plus or minus waveSpeed/(g*area)*Q travels along the pipe, and loses only what
    friction takes. The cavities follow the discrete gas cavity model of Wylie and Streeter. The unsteady friction is
    Vardy and Brown's for smooth walls.
    </html>"),
    __surgelang(summary = {"Q", "outlet.H"}, required = {"inlet", "outlet"}, symbol = "tunnel",
    length = "length", velocity = "inletVelocity", heads = "heads", positions = "positions", inletCrown = "inletCrown", outletCrown = "outletCrown",
    chainages = "profile.bends", elevations = "profile.bendCrowns", rough = "cavities.parting",
    memoryless = {"friction", "a friction law with a memory cannot serve many points at once: for unsteady friction, write unsteadyFriction = true"},
    offers = {{"elastic", "area", "inlet"}, {"elastic", "area", "outlet"}, {"column", 0, "inlet"}, {"column", 0, "outlet"}},
    assumes = {"The wave speed is constant.",
      {"The water may part at the pressure of vapour; later peaks are rough.", "columnSeparation"},
      {"Friction includes that of a changing flow.", "unsteadyFriction"}}));
end ElasticPipe;
