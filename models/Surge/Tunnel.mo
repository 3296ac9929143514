within Surge;
model Tunnel "A full conduit whose water moves as one rigid column"
  extends Icons.Conduit;
  extends Interfaces.TwoEnded(Q(nominal = area*Units.metrePerSecond));
  parameter Units.Length length "Length";
  parameter Units.Area area "Cross-section";
  parameter Units.Length hydraulicRadius = sqrt(area/pi)/2 "Area over wetted perimeter; a circle's by default";
  parameter Units.LossFactor K = 0 "Sum of the local losses, in velocity heads";
  parameter Units.Factor inertiaFactor = 1 "Allowance for the uneven velocity over the section";
  parameter Boolean steady = true "Start from the steady state, not from initialFlow";
  parameter Units.Discharge initialFlow = 0 "Flow at the start, if steady = false";
  parameter Units.Level inletCrown = -none "Elevation of the crown at the inlet";
  parameter Units.Level outletCrown = -none "Elevation of the crown at the outlet";
  replaceable Friction.Manning friction constrainedby Friction.Law(
    final length = length, final area = area, final hydraulicRadius = hydraulicRadius, final Q = Q) "Friction law";
  Units.Velocity v "Mean velocity";
  Units.Head inletPressure "Pressure head at the inlet's crown, or above level 0 if it has none";
  Units.Head outletPressure "Pressure head at the outlet's crown, or above level 0 if it has none";
protected
  parameter Units.Level networkTop = -none, networkBottom = none "Bounds of the heads that drive the water, if known";
  parameter Units.Head networkFall = if networkTop > networkBottom then networkTop - networkBottom else none;
  parameter Units.Level highestLake = 0, lowestLake = 0;
  parameter Real inertia(unit = "1/m") = inertiaFactor*length/area;
  parameter Real exitLoss = 0 "1 or more if some part of the network takes a velocity head from the water";
  parameter Real gated = 0, forced = 0 "1 if all its water passes gates at one end, or follows a long table there";
  parameter Units.Velocity startVelocity(fixed = false);
  constant Units.Velocity sound = 1000;
  // This head would change the velocity by its own size, or by 2 m/s, in five travel times.
  parameter Units.Head fastHead = sound/(5*g)*max(abs(startVelocity), 2);
  // Allievi: however slowly a gate moves, the first pressure wave tops the rigid column's head by this share.
  parameter Real overshoot = max(forced, gated*(2/(1 + sound*max(abs(startVelocity), 1)/(2*g*max(highestLake - lowestLake, 1))) - 1));
  parameter Units.Head hammerHead = min(fastHead, if overshoot > 0.2 then 5/overshoot*Units.metre else none);
  Units.Head accelerationHead = inlet.H - outlet.H - friction.headLoss - K*Functions.velocityHead(v);
initial equation
  startVelocity = v;
  if steady then
    der(Q) = 0;
  else
    Q = initialFlow;
  end if;
equation
  v = Q/area;
  inertiaFactor*length/(g*area)*der(Q) = accelerationHead;
  inletPressure = inlet.H - (if inletCrown > -none then inletCrown else 0);
  outletPressure = outlet.H - (if outletCrown > -none then outletCrown else 0);
  assert(not steady or abs(initialFlow) <= 0, "initialFlow takes effect only with steady = false");
  assert(inlet.H >= inletCrown, "suction at the inlet's crown", AssertionLevel.warning);
  assert(outlet.H >= outletCrown, "suction at the outlet's crown", AssertionLevel.warning);
  assert(inlet.H >= inletCrown + vapour,
    "the pressure at the inlet's crown falls to that of vapour, and this model does not follow column separation: lower the crown, or soften the surge");
  assert(outlet.H >= outletCrown + vapour,
    "the pressure at the outlet's crown falls to that of vapour, and this model does not follow column separation: lower the crown, or soften the surge");
  assert(accelerationHead^2 <= hammerHead^2,
    "the flow changes too fast for a rigid water column, so the pressures are wrong: use a Conduits.ElasticPipe",
    AssertionLevel.warning);
  assert(v^2 <= 2*g*networkFall*(if exitLoss < 1 then 0.2 else 1.01),
    "the water gets its velocity head for nothing, so the flow is too large: add the losses at entrance and exit, such as K = 1.5",
    AssertionLevel.warning);
  annotation(Documentation(info = "<html>
    length/(g*area)*der(Q) is the head between its ends, less friction and K velocity heads. This holds for changes
    that are slow beside the travel time of sound. For faster ones, use Conduits.ElasticPipe. Source: the surge tank
    textbook.
    </html>"),
    __surgelang(symbol = "tunnel", length = "length", inletCrown = "inletCrown", outletCrown = "outletCrown",
    startHint = "to start from a given flow in place of the steady one, write steady = false and an initialFlow",
    steadyHint = "write steady = true",
    jumpHint = "a rigid water column would need infinite pressure to follow a step: give the change a closure time, such as times = {0, 10}",
    offers = {{"exitLoss", "K", "outlet"}, {"inertia", "inertia", "outlet"}},
    asks = {{"top", "networkTop", "*", "max"}, {"bottom", "networkBottom", "*", "min"}, {"exitLoss", "exitLoss", "*", "max"},
      {"lake", "highestLake", "*", "max"}, {"lake", "lowestLake", "*", "min"},
      {"gate", "gated", "outlet", "all"}, {"gate", "gated", "inlet", "all"},
      {"longTable", "forced", "outlet", "all"}, {"longTable", "forced", "inlet", "all"}}));
end Tunnel;
