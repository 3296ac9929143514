within Surge.Conduits;
model ElasticPipe "A full pipe with water hammer: pressure travels along it at the speed of sound"
  parameter Units.Length length "Length";
  parameter Units.Length diameter "Inner diameter";
  parameter Units.Velocity waveSpeed(min = positive) "Speed of sound in the pipe: about 1000 in steel, 1400 in rock";
  parameter Integer segments(min = 2) = 40 "Number of segments; more keep a front sharper";
  parameter Units.LossFactor K = 0 "Sum of the local losses, in velocity heads, spread along the pipe";
  parameter Units.Level inletCrown = -none "Elevation of the crown at the inlet";
  parameter Units.Level outletCrown = -none "Elevation of the crown at the outlet";
  final parameter Units.Area area = pi*diameter^2/4 "Cross-section";
  replaceable Friction.Manning friction constrainedby Friction.Law(
    final length = length, final area = area, final hydraulicRadius = diameter/4, final Q = typicalFlow) "Friction law";
  Node inlet;
  Node outlet;
  Units.Discharge Q "Flow at the inlet";
  Units.Head heads[segments] "Head in the middle of each segment, from the inlet on";
  Units.Discharge flows[segments](each start = area*Units.metrePerSecond) "Flow in each segment";
protected
  constant Units.Velocity leastVelocity = 1e-5;
  parameter Integer n = segments;
  parameter Real impedance(unit = "s/m2") = waveSpeed/(g*area);
  // Head plus impedance times flow runs to the outlet; head minus it runs back.
  Interfaces.Wave down(final segments = n, final travelTime = length/waveSpeed);
  Interfaces.Wave up(final segments = n, final travelTime = length/waveSpeed);
  // The law is asked at one flow and scaled by the square to each segment's own, which is exact in steady flow.
  Units.Discharge typicalFlow = sqrt((flows[1]^2 + flows[div(n + 1, 2)]^2 + flows[n]^2)/3 + (leastVelocity*area)^2);
  Real velocityHeads = K + 2*g*friction.headLoss*(area/typicalFlow)^2;
initial equation
  flows[1] = inlet.Q;
  outlet.Q = -inlet.Q;
  for i in 2:n loop
    flows[i] = flows[1];
    heads[i] = heads[i - 1] - down.losses[1];
  end for;
equation
  Q = inlet.Q;
  down.entering = inlet.H + impedance*inlet.Q;
  up.leaving = inlet.H - impedance*inlet.Q;
  up.entering = outlet.H + impedance*outlet.Q;
  down.leaving = outlet.H - impedance*outlet.Q;
  for i in 1:n loop
    heads[i] = (down.heights[i] + up.heights[n + 1 - i])/2;
    flows[i] = (down.heights[i] - up.heights[n + 1 - i])/(2*impedance);
    down.losses[i] = velocityHeads/n*Functions.velocityHead(flows[i]/area);
    up.losses[n + 1 - i] = -down.losses[i];
  end for;
  assert(inlet.H >= inletCrown, "suction at the inlet's crown", AssertionLevel.warning);
  assert(outlet.H >= outletCrown, "suction at the outlet's crown", AssertionLevel.warning);
  if inletCrown > -none and outletCrown > -none then
    assert(min(heads[i] - inletCrown - (outletCrown - inletCrown)*(i - 0.5)/n for i in 1:n) >= vapour,
      "the pressure falls to that of vapour and this model does not follow column separation");
  end if;
  assert(inlet.H >= inletCrown + vapour,
    "the pressure at the inlet's crown falls to that of vapour, and this model does not follow column separation: lower the crown, or soften the surge");
  assert(outlet.H >= outletCrown + vapour,
    "the pressure at the outlet's crown falls to that of vapour, and this model does not follow column separation: lower the crown, or soften the surge");
  annotation(__surgelang(summary = {"Q", "outlet.H"}, required = {"inlet", "outlet"}, symbol = "tunnel"));
end ElasticPipe;
