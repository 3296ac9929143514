model UTube "Water in an upright U-tube, pushed along it and let go"
  parameter Real length(unit = "m") = 3 "Of the whole water column";
  parameter Real bore(unit = "m2") = 0.01 "Cross-section of the tube";
  parameter Real push(unit = "m") = 0.2 "How far the column is from rest at the start";
  Surge.Tank left(area = bore, steady = false, initialLevel = push);
  Surge.Tunnel tube(length = length, area = bore, friction(n = 0), steady = false);
  Surge.Tank right(area = bore, steady = false, initialLevel = -push);
equation
  connect(left.base, tube.inlet);
  connect(tube.outlet, right.base);
  annotation(experiment(StopTime = 10));
end UTube;
