within Surge;
model Tunnel "A full conduit whose water moves as one rigid column"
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
initial equation
  if steady then
    der(Q) = 0;
  else
    Q = initialFlow;
  end if;
equation
  v = Q/area;
  inertiaFactor*length/(g*area)*der(Q) = inlet.H - outlet.H - friction.headLoss - K*Functions.velocityHead(v);
  inletPressure = inlet.H - (if inletCrown > -none then inletCrown else 0);
  outletPressure = outlet.H - (if outletCrown > -none then outletCrown else 0);
  assert(not steady or abs(initialFlow) <= 0, "initialFlow takes effect only with steady = false");
  assert(inlet.H >= inletCrown, "suction at the inlet's crown", AssertionLevel.warning);
  assert(outlet.H >= outletCrown, "suction at the outlet's crown", AssertionLevel.warning);
  annotation(__surgelang(symbol = "tunnel",
    startHint = "to start from a given flow in place of the steady one, write steady = false and an initialFlow",
    steadyHint = "write steady = true",
    jumpHint = "a rigid water column would need infinite pressure to follow a step: give the change a closure time, such as times = {0, 10}"));
end Tunnel;
