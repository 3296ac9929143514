within Surge.Conduits;
model PartFullTunnel "A closed conduit that may be dry, carry a free surface, come under pressure and drain again"
  extends Icons.Conduit;
  extends Internal.ClosedSection;
  parameter Units.Length length "Length";
  parameter Units.Level inletInvert "Elevation of the floor at the inlet";
  parameter Units.Level outletInvert "Elevation of the floor at the outlet";
  parameter Units.LossFactor K = 0 "Velocity heads that the water loses where it enters, at either end; 1.5 from a tank or a lake";
  parameter Integer segments(min = 2) = 30 "Number of segments";
  parameter Boolean steady = true "Start from the steady state, not from still water at initialLevel";
  parameter Units.Level initialLevel = none "Level at the start, if steady = false; the floor above it is dry";
  replaceable Friction.Manning friction constrainedby Friction.Law(
    final length = length, final area = area, final hydraulicRadius = hydraulicRadius, final Q = area*typicalVelocity) "Friction law";
  final parameter Units.Level inletCrown = inletInvert + height "Elevation of the crown at the inlet";
  final parameter Units.Level outletCrown = outletInvert + height "Elevation of the crown at the outlet";
  Node inlet(Q(nominal = area*Units.metrePerSecond))
    annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
  Node outlet(Q(nominal = area*Units.metrePerSecond))
    annotation(Placement(transformation(extent = {{90, -10}, {110, 10}})));
  Units.Discharge Q "Flow at the inlet";
  Units.Level levels[segments + 1] "Water level at even distances, from the inlet to the outlet; above the crown, the head";
  Units.Head depths[segments + 1] "The same, above the floor";
  Units.Discharge flows[segments] "Flow in each segment";
  Units.Volume volume "Water in it";
protected
  constant Units.Velocity sound = 1000;
  constant Real film = 1e-4 "A dry floor counts as so wet, so that water can run onto it";
  parameter Integer n = segments;
  parameter Units.Length step = length/n;
  parameter Units.Level inverts[n + 1] = {inletInvert + (outletInvert - inletInvert)*(i - 1)/n for i in 1:n + 1};
  // Preissmann's slot: above the crown the water rises in a slot so narrow that its waves have the speed of sound.
  parameter Real slot = g*height/sound^2 "Its width, times the height, over the area";
  parameter Real guess[n + 1] = {if steady then 0.7 else max(initialLevel - inverts[i], 0)/height for i in 1:n + 1};
  Real excess[n + 1](each nominal = 3000*slot, start = {min(y, 1) - 1 + slot*max(y - 1, 0) for y in guess})
    "Stored area over the full area, less 1";
  Units.Velocity v[n](each start = 0.5, each nominal = 30);
  Real air[n + 1], full[n + 1], wet[n + 1], depthShares[n + 1], slopes[n + 1], perimeters[n + 1];
  Units.Velocity waveSpeeds[n + 1], through[n + 1], typicalVelocity;
  Real fullDrag(unit = "s2/m"), drag[n + 1](each unit = "s2/m"), linear[n + 1](each unit = "s/m2"), square[n + 1](each unit = "s2/m5");
  Units.Discharge gains[n + 1] "Net inflow at each point";
  Units.Head viscous[n + 1], brinks[2];
initial equation
  for i in 1:n + 1 loop
    if steady then
      der(excess[i]) = 0;
    else
      levels[i] = max(initialLevel, inverts[i]);
    end if;
  end for;
  for i in 1:n loop
    if steady then
      der(v[i]) = 0;
    else
      v[i] = 0;
    end if;
  end for;
equation
  // The water at each point.
  for i in 1:n + 1 loop
    air[i] = (sqrt(excess[i]^2 + slot^2) - excess[i])/2;
    full[i] = (excess[i] + air[i])/(excess[i] + 2*air[i]);
    wet[i] = sqrt((1 - air[i])^2 + film^2);
    (depthShares[i], slopes[i], perimeters[i]) = Internal.wetSection(air[i], if width < none then width/(2*(width + height)) else 0, horseshoe);
    depths[i] = height*(depthShares[i] + (excess[i] + air[i])/slot);
    levels[i] = inverts[i] + depths[i];
    waveSpeeds[i] = sqrt(g*height*wet[i]*slopes[i] + full[i]^2*sound^2);
    drag[i] = fullDrag*(perimeters[i]/wet[i])^friction.radiusExponent;
    // While a point gains or loses water, a viscous head acts. It spreads a bore, and damps sound in the full conduit.
    linear[i] = (0.1*sqrt(g*height*wet[i]) + 0.5*n*sound*full[i])/(g*area*wet[i]);
    square[i] = 1/(g*area^2*(air[i] + slot));
    viscous[i] = linear[i]*gains[i] + square[i]*max(gains[i], 0)^2;
  end for;
  typicalVelocity = Internal.dominantFlow(flows/area, 0.01*sqrt(g*height));
  fullDrag = abs(friction.headLoss)/(n*(typicalVelocity^2 + 1e-12*g*height));

  // Volume: a segment takes its water from the point upstream.
  for i in 1:n loop
    flows[i] = area*(max(v[i], 0)*(1 - air[i]) + min(v[i], 0)*(1 - air[i + 1]));
  end for;
  gains = cat(1, {inlet.Q}, flows) - cat(1, flows, {-outlet.Q});
  for i in 1:n + 1 loop
    (if i == 1 or i == n + 1 then step/2 else step)*area*der(excess[i]) = gains[i];
    through[i] = if i == 1 or i == n + 1 then 0 else (flows[i - 1] + flows[i])/(2*area);
  end for;

  // Momentum.
  for i in 1:n loop
    step/g*der(v[i]) = levels[i] - levels[i + 1] - drag[i]*max(v[i], 0)^2 + drag[i + 1]*min(v[i], 0)^2
      + (wet[i]*viscous[i] - wet[i + 1]*viscous[i + 1] - max(through[i], 0)*(v[i] - v[max(i - 1, 1)])/g
      - min(through[i + 1], 0)*(v[min(i + 1, n)] - v[i])/g)*2/(wet[i] + wet[i + 1])
      + (if i == 1 then brinks[1] else 0) - (if i == n then brinks[2] else 0);
  end for;

  // Each end has the head of its node, or falls freely at the critical depth. Water that leaves speeds up toward that brink.
  // The film may leave too, or else the head between two dry conduits would be undetermined.
  inlet.Q = Internal.mouthFlow(inlet.H - levels[1] - K*max(v[1], 0)^2/(2*g), flows[1], linear[1], square[1],
    area*max(1 - air[1] + film, 0)*waveSpeeds[1]);
  outlet.Q = Internal.mouthFlow(outlet.H - levels[n + 1] - K*min(v[n], 0)^2/(2*g), -flows[n], linear[n + 1], square[n + 1],
    area*max(1 - air[n + 1] + film, 0)*waveSpeeds[n + 1]);
  brinks[1] = max(min(max(-flows[1], 0)/(area*wet[1]), waveSpeeds[1])^2 - v[1]^2, 0)/(2*g);
  brinks[2] = max(min(max(flows[n], 0)/(area*wet[n + 1]), waveSpeeds[n + 1])^2 - v[n]^2, 0)/(2*g);
  Q = inlet.Q;
  volume = step*area*(n + sum(excess) - (excess[1] + excess[n + 1])/2);

  // Checks
  assert(steady or initialLevel < none, "steady = false needs an initialLevel");
  assert(not steady or initialLevel >= none, "initialLevel takes effect only with steady = false");
  assert(min(inlet.H - inletInvert, outlet.H - outletInvert) >= -2000, "more water is drawn from it than it can deliver");
protected
  Surge.Internal.Checks.MixedFlow mixedFlowCheck(length = length, height = height, fall = inletInvert - outletInvert, K = K,
    viscous = viscous, entering = {v[1], -v[n]}, air = {air[1], air[n + 1]});
  annotation(Documentation(info = "<html>
    The equations of Saint-Venant, with levels at the ends of the segments and velocities in their middles, and with
    Preissmann's slot for pressure. Air passes freely everywhere. When full, it moves like a Tunnel.
    </html>"),
    __surgelang(summary = {"Q", "inlet.H", "outlet.H"}, required = {"inlet", "outlet"}, symbol = "tunnel", solver = "native",
    length = "length", heads = "levels", velocity = "v", inletCrown = "inletCrown", outletCrown = "outletCrown",
    inletInvert = "inletInvert", outletInvert = "outletInvert", section = "area", volume = "volume",
    memoryless = {"friction", "a friction law with a memory cannot serve many points at once"},
    startHint = "to start from a given level in place of the steady flow, write steady = false and an initialLevel",
    steadyHint = "write steady = true",
    offers = {{"bottom", "inletInvert", "inlet"}, {"bottom", "outletInvert", "outlet"}, {"top", "initialLevel", "inlet"}, {"exitLoss", "K", "outlet"}},
    assumes = "Air passes freely everywhere, so trapped air is not covered."));
end PartFullTunnel;
