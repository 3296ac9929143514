within Surge;
model Chamber "A tank that may stand empty"
  extends Interfaces.Storage;
  parameter Units.Area area "Area of the water surface";
protected
  // A hairline slot below the floor carries the head down, so the same equations hold wet and dry.
  parameter Units.Area slot = 1e-7*area;
  // Where no water can reach the chamber, any level is steady; this seepage picks the empty one.
  constant Real seepage(unit = "m2/s") = 1e-10;
  Units.Volume stored(nominal = 100*slot*Units.metre, stateSelect = StateSelect.avoid) "Negative in the slot";
  Units.Head head(start = floor);
initial equation
  if steady then
    der(stored) = seepage*(head - floor);
  else
    head = initialLevel;
  end if;
equation
  der(stored) = base.Q + top.Q;
  head = Functions.shapeLevel(stored, {floor, floor}, {slot, area});
  level = max(head, floor);
  volume = max(stored, 0);
  base.H = head;
  top.H = head;
  assert(floor > -none, "a Chamber needs a floor");
  assert(head >= floor - 2000, "water is drawn from the empty chamber: connect it through a Port, beside a Riser");
  annotation(__surgelang(areas = "area"));
end Chamber;
