within Surge.Losses;
model Tee "A branch on a tunnel, after Arai: it feels the head less the velocity head of the water that goes on"
  parameter Units.Area area "Cross-section of the tunnel at the branch; a wide pocket there makes that head vanish";
  parameter Units.Area sideArea = area "Cross-section of the branch";
  parameter Units.LossFactor K = 0 "Loss of water that enters the branch, in the branch's velocity heads";
  parameter Units.LossFactor KReverse = K "Loss of water that comes out of the branch";
  Node inlet;
  Node outlet;
  Node side "The branch";
  Units.Discharge Q "Flow into the branch";
equation
  inlet.Q + outlet.Q = Q;
  side.Q = -Q;
  outlet.H = inlet.H;
  side.H = inlet.H - (outlet.Q/area)^2/(2*g) - noEvent(if Q > 0 then K else KReverse)*Functions.velocityHead(Q/sideArea);
  annotation(__surgelang(summary = {"Q", "side.H"}, required = {"inlet", "outlet", "side"}, symbol = "loss"));
end Tee;
