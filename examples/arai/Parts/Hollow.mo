within Parts;
model Hollow "A gully on the tunnel's line, used as a tank; the paper gives its two areas, and their levels are assumed"
  extends Surge.ShapedTank(levels = {-100*shaku, -40*shaku, 20*shaku}, areas = {least, least, most});
  parameter Surge.Units.Area least = 3850*shaku^2 "Area at the bottom";
  parameter Surge.Units.Area most = 16415*shaku^2 "Area at the rim";
end Hollow;
