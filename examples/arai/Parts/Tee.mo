within Parts;
model Tee "A tapping on a tunnel, which feels the head less the velocity head of the water that goes on"
  parameter Surge.Units.Area area "Cross-section at the tapping; a wide pocket there makes the difference vanish";
  Surge.Node inlet;
  Surge.Node outlet;
  Surge.Node side;
equation
  inlet.Q + outlet.Q + side.Q = 0;
  outlet.H = inlet.H;
  side.H = inlet.H - (outlet.Q/area)^2/(2*Surge.g);
end Tee;
