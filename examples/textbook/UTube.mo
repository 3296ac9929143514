model UTube "Water in an upright U-tube, let go with one side 0.4 m above the other"
  parameter Real length(unit = "m") = 3 "Of the whole water column";
  parameter Real bore(unit = "m2") = 0.01 "Cross-section of the tube";
  Surge.Tank left(area = bore, steady = false, initialLevel = 0.2);
  Surge.Tunnel tube(length = length, area = bore, friction(n = 0), steady = false);
  Surge.Tank right(area = bore, steady = false, initialLevel = -0.2);
equation
  connect(left.base, tube.inlet);
  connect(tube.outlet, right.base);
  annotation(experiment(StopTime = 10));
end UTube;
