within Surge.Interfaces;
partial model Hollow "A storage that may stand empty; add how head follows from stored"
  extends Storage;
  parameter Units.Area area "Area of the water surface";
protected
  // A hairline slot below the floor carries the head down, so the same equations hold wet and dry.
  parameter Units.Area slot = 1e-7*area;
  // Where no water can reach it, any level is steady; this seepage picks the empty one.
  constant Real seepage(unit = "m2/s") = 1e-10;
  constant Real weight(unit = "m2/s") = 1e3 "Only turns a flow into a head, to compare the two";
  Units.Volume stored(nominal = 100*slot*Units.metre, stateSelect = StateSelect.avoid) "Negative in the slot";
  Units.Head head(start = floor);
  Boolean hasHeldWater;
initial equation
  pre(hasHeldWater) = false;
  if steady then
    der(stored) = seepage*(head - floor);
  elseif initialLevel > floor then
    head = initialLevel;
  else
    // Empty: either water is running in at the floor, or the head is lower and nothing flows.
    min(floor - head, (der(stored) - seepage*(head - floor))/weight) = 0;
  end if;
equation
  der(stored) = base.Q + top.Q;
  level = max(head, floor);
  volume = max(stored, 0);
  base.H = head;
  top.H = head;
  assert(floor > -none, "it needs a floor");
  // Where it only shares a junction with other water, its head goes on below the floor at the pace of that water.
  hasHeldWater = pre(hasHeldWater) or head > floor + 0.01;
  when hasHeldWater and head < floor - 3 then
    assert((base.Q + top.Q)/slot >= -100,
      "it runs empty while water is still drawn from it, and air enters: make it larger, or let it drain through a Port with a sill into a Riser");
  end when;
  assert(head >= floor - 2000,
    "water is drawn from the empty chamber, as a rigid column cannot stop at once: feed it through a Port from the top of a Riser");
  annotation(__surgelang(offers = {{"surface", 1, "base"}, {"surface", 1, "top"}, {"top", "initialLevel", "base"}, {"bottom", "floor", "base"},
      {"floor", "floor", "base"}}));
end Hollow;
