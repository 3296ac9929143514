within Alpine;
model ConicalTank "A round tank whose wall leans outward"
  extends Surge.Interfaces.Storage(final floor = bottom);
  parameter Surge.Units.Level bottom "Level of the floor";
  parameter Surge.Units.Length radius "Radius at the floor";
  parameter Real flare(unit = "1", min = 0) "Growth of the radius for each metre of height";
  Surge.Units.Head depth "Water over the floor";
  Real surfaceRadius(unit = "m") "Radius of the water surface";
initial equation
  if steady then
    der(level) = 0;
  else
    level = initialLevel;
  end if;
equation
  depth = level - bottom;
  surfaceRadius = radius + flare*depth;
  Surge.pi*surfaceRadius^2*der(level) = base.Q + top.Q;
  volume = Surge.pi*depth*(radius^2 + radius*surfaceRadius + surfaceRadius^2)/3;
  base.H = level;
  top.H = level;
  assert(level >= bottom, "the water drains below the floor, and air enters the tunnel");
  annotation(__surgelang(summary = {"level", "volume"}));
end ConicalTank;
