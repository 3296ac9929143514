within Surge;
model Tunnel "A full conduit whose water moves as one rigid column"
  extends Icons.Conduit;
  extends Interfaces.TwoEnded(Q(nominal = area*Units.metrePerSecond));
  parameter Units.Length length "Length";
  parameter Units.Section area "Cross-section";
  parameter Units.Length hydraulicRadius = sqrt(area/pi)/2 "Area over wetted perimeter; a circle's by default";
  parameter Units.LossFactor K = 0 "Sum of the local losses, in velocity heads";
  parameter Units.Factor inertiaFactor = 1 "Allowance for the uneven velocity over the section";
  parameter Boolean steady = true "Start from the steady state, not from initialFlow";
  parameter Units.Discharge initialFlow = 0 "Flow at the start, if steady = false";
  parameter Units.Level inletCrown = -none "Elevation of the crown at the inlet";
  parameter Units.Level outletCrown = -none "Elevation of the crown at the outlet";
  replaceable Friction.Manning friction constrainedby Friction.Law(
    final length = length, final area = area, final hydraulicRadius = hydraulicRadius, final Q = Q) "Friction law";
  Units.WaterVelocity v "Mean velocity";
  Units.Head inletPressure "Pressure head at the inlet's crown, or above level 0 if it has none";
  Units.Head outletPressure "Pressure head at the outlet's crown, or above level 0 if it has none";
protected
  parameter Real inertia(unit = "1/m") = inertiaFactor*length/area;
  Units.Head accelerationHead;
initial equation
  if steady then
    der(Q) = 0;
  else
    Q = initialFlow;
  end if;
equation
  v = Q/area;
  accelerationHead = inlet.H - outlet.H - friction.headLoss - K*Functions.velocityHead(v);
  inertia/g*der(Q) = accelerationHead;
  inletPressure = inlet.H - (if inletCrown > -none then inletCrown else 0);
  outletPressure = outlet.H - (if outletCrown > -none then outletCrown else 0);

  // Checks
  assert(not steady or abs(initialFlow) <= 0, "initialFlow takes effect only with steady = false");
protected
  Internal.Checks.Crown inletCrownCheck(place = "inlet", crown = inletCrown, H = inlet.H) if inletCrown > -none;
  Internal.Checks.Crown outletCrownCheck(place = "outlet", crown = outletCrown, H = outlet.H) if outletCrown > -none;
  Internal.Checks.Submerged submergedCheck(height = 4*hydraulicRadius, inlet = inlet.H, outlet = outlet.H) if max(inletCrown, outletCrown) <= -none;
  Internal.Checks.RigidColumn rigidColumnCheck(area = area, v = v, head = accelerationHead);
  Internal.Checks.VelocityHead velocityHeadCheck(v = v);
  annotation(Documentation(info = "<html>
    length/(g*area)*der(Q) is the head between its ends, less friction and K velocity heads. This holds for changes
    that are slow beside the travel time of sound. For faster ones, use Conduits.ElasticPipe. Source: the surge tank
    textbook.
    </html>"),
    __surgelang(symbol = "tunnel", length = "length", velocity = "v", inletCrown = "inletCrown", outletCrown = "outletCrown",
    startHint = "to start from a given flow in place of the steady one, write steady = false and an initialFlow",
    steadyHint = "write steady = true",
    jumpHint = "a rigid water column would need infinite pressure to follow a step: give the change a closure time, such as times = {0, 10}",
    offers = {{"exitLoss", "K", "outlet"}, {"inertia", "inertia", "outlet"}, {"column", "area", "inlet"}, {"column", "area", "outlet"}},
    passes = {"gate"},
    assumes = "It has no pressure waves, so water hammer is not covered."));
end Tunnel;
