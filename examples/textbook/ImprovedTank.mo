model ImprovedTank
  "Example 36, a trip at the highest lake: Arai's riser with upper, middle and lower chambers behind ports"
  // The textbook gives the riser, the weir's height and the sizes of the upper and lower chambers.
  // The rest is assumed, for a lake that can be drawn down from 100 m to 80 m.
  extends Waterway;
  Surge.Riser riser(area = 12.56, floor = 60);
  Surge.Overflow weir(crest = 102, width = 8);
  Surge.Port upperPort(area = 0.5, Cd = 0.6, sill = 98);
  Surge.Chamber upper(area = 381, floor = 98);
  Surge.Port middlePort(area = 1, Cd = 0.6, sill = 84);
  Surge.Storages.ClosedChamber middle(area = 60, floor = 84, roof = 87, ventArea = 0.5);
  Surge.Port lowerPort(area = 2, Cd = 0.6, sill = 73.57);
  Surge.Storages.ClosedChamber lower(area = 246, floor = 73.57, roof = 76.57, ventArea = 0.5);
  Surge.Outflow turbine(times = {0, 0}, flows = {20, 0});
equation
  connect(tunnel.outlet, riser.base);
  connect(tunnel.outlet, turbine.inlet);
  connect(riser.top, weir.inlet);
  connect(weir.outlet, upper.top);
  connect(riser.base, upperPort.inlet);
  connect(upperPort.outlet, upper.base);
  connect(riser.base, middlePort.inlet);
  connect(middlePort.outlet, middle.base);
  connect(riser.base, lowerPort.inlet);
  connect(lowerPort.outlet, lower.base);
  annotation(experiment(StopTime = 900));
end ImprovedTank;
