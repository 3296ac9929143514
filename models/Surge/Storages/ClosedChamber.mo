within Surge.Storages;
model ClosedChamber "A chamber with a roof and an air shaft, which may stand empty or full"
  extends Interfaces.Storage;
  parameter Units.Area area "Area of the water surface between floor and roof";
  parameter Units.Level roof "Elevation of the roof";
  parameter Units.Area ventArea "Area of the air shaft, in which the water stands above the roof";
protected
  // The slot and the seepage are those of Surge.Chamber.
  parameter Units.Area slot = 1e-7*area;
  constant Real seepage(unit = "m2/s") = 1e-10;
  parameter Units.Level levels[4] = {floor, floor, roof, roof};
  parameter Units.Area areas[4] = {slot, area, area, ventArea};
  Units.Volume stored(nominal = 1e-4*area) "Negative in the slot";
  Units.Head head(start = floor);
initial equation
  if steady then
    der(stored) = seepage*(head - floor);
  else
    head = initialLevel;
  end if;
equation
  der(stored) = base.Q + top.Q;
  head = Functions.shapeLevel(stored, levels, areas);
  level = max(head, floor);
  volume = max(stored, 0);
  base.H = head;
  top.H = head;
  assert(floor > -none, "a ClosedChamber needs a floor");
  assert(roof > floor, "the roof must be above the floor");
  assert(head >= floor - 2000, "water is drawn from the empty chamber: connect it through a Port, beside a Riser");
  annotation(__surgelang(levels = "levels", areas = "areas"));
end ClosedChamber;
