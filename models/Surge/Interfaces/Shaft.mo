within Surge.Interfaces;
partial model Shaft "An upright storage of constant area that must not run dry; add the head at its base"
  extends Storage;
  parameter Units.Area area "Area of the water surface";
protected
  parameter Units.Level datum = if floor > -none then floor else 0;
  parameter Real neglected(unit = "1") = 0 "Length of water without inertia, for each metre of depth";
  parameter Real tunnelInertia(unit = "1/m") = none "Largest length over area of the network's rigid conduits";
  parameter Units.Level startLevel(fixed = false);
initial equation
  startLevel = level;
  if steady then
    der(level) = 0;
  else
    level = initialLevel;
  end if;
equation
  area*der(level) = base.Q + top.Q;
  volume = area*(level - datum);
  top.H = level;
  assert(level >= floor, "the water drains below the floor, and air enters the tunnel");
  assert((level - startLevel)^2 <= (if floor > -none and neglected*(startLevel - floor)/area > 0.25*tunnelInertia then 1 else none),
    "its water has over a quarter of the tunnel's inertia, which is left out: use a Riser or a SlopingShaft with inertia = true",
    AssertionLevel.warning);
  annotation(__surgelang(areas = "area", asks = {{"inertia", "tunnelInertia", "*", "max"}}));
end Shaft;
