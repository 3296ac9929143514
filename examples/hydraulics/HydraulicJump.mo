model HydraulicJump "Bidone's jump in a masonry flume; he measured 0.170 m"
  parameter Real depth(unit = "m") = 0.064 "Depth of the supercritical stream";
  parameter Real v(unit = "m/s") = 1.69 "Its velocity";
  Real after(unit = "m") = Surge.Channels.jumpDepth(depth, v, 1.1) "Depth after the jump";
  annotation(experiment(StopTime = 1), __surgelang(summary = {"after"}));
end HydraulicJump;
