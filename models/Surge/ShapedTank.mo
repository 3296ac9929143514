within Surge;
model ShapedTank "A tank whose area is linear between points; a repeated level is a step"
  extends Interfaces.Storage(floor = levels[1], rim = levels[size(levels, 1)]);
  parameter Units.Level levels[:] "Levels, from the floor up to the rim" annotation(Evaluate = true);
  parameter Units.Area areas[size(levels, 1)] "Area of the water surface at each level" annotation(Evaluate = true);
protected
  // The state is a volume, so that a step in area is no jump in the equations.
  Units.Volume stored(nominal = min(areas)*Units.metre) "Above the first level";
initial equation
  if steady then
    der(stored) = 0;
  else
    level = initialLevel;
  end if;
equation
  der(stored) = base.Q + top.Q;
  level = Functions.shapeLevel(stored, levels, areas);
  volume = stored - Functions.shapeVolume(if floor > -none then floor else 0, levels, areas);
  base.H = level;
  top.H = level;
  for i in 2:(if Functions.Internal.inOrder(levels) then 0 else size(levels, 1)) loop
    assert(levels[i] >= levels[i - 1],
      "levels must not decrease, but " + String(levels[i]) + " follows " + String(levels[i - 1]));
  end for;
  assert(level >= floor, "the water drains below the floor, and air enters the tunnel");
  annotation(Documentation(info = "<html>
    The stored volume changes with the inflow, and the level follows from the table of areas. Use it for a shaft
    with galleries. Source: the surge tank textbook.
    </html>"),
    __surgelang(levels = "levels", areas = "areas"));
end ShapedTank;
