model ClosedChamberOnLake "Below level zero, on purpose"
  parameter Boolean steady = true;
  Surge.Reservoir lake(level = -9);
  Surge.Port port(area = 1, Cd = 0.6, sill = -10);
  Surge.Storages.ClosedChamber chamber(area = 100, floor = -10, roof = -8, ventArea = 1, steady = steady,
    initialLevel = if steady then Surge.none else -2);
equation
  connect(lake.outlet, port.inlet);
  connect(port.outlet, chamber.base);
  annotation(experiment(StopTime = 200));
end ClosedChamberOnLake;
