model PlantHour "A plant for an hour: its measured flow drives it, and the gauge at the turbine is compared"
  parameter Real level(unit = "m") = 417.5;
  parameter Real n(min = 0.005) = 0.025;
  parameter Real share(min = 0.02, max = 0.98) = 0.5 "Of the headrace, above the second storage";
  parameter Real kinetic = 1 "Velocity heads that the gauge does not see";
  Surge.Reservoir lake(level = level);
  Surge.Pipe upper(length = share*4496.5, diameter = 6.3, friction(n = n));
  Surge.Tank brook(area = 30);
  Surge.Pipe lower(length = (1 - share)*4496.5, diameter = 6.3, friction(n = n));
  Surge.Tank shaft(area = 10.46);
  Surge.Pipe penstock1(length = 363, diameter = 4.7, friction(n = 0.012));
  Surge.Pipe penstock2(length = 145, diameter = 3.3, friction(n = 0.012));
  Surge.Data.HydrographOutflow turbine(file = "plant-hour.csv", flowColumn = "flow");
  Real gauge(unit = "m") = penstock2.outlet.H - kinetic*penstock2.v^2/(2*Surge.g);
equation
  connect(lake.outlet, upper.inlet);
  connect(upper.outlet, brook.base);
  connect(upper.outlet, lower.inlet);
  connect(lower.outlet, shaft.base);
  connect(lower.outlet, penstock1.inlet);
  connect(penstock1.outlet, penstock2.inlet);
  connect(penstock2.outlet, turbine.inlet);
  annotation(experiment(StopTime = 3600));
end PlantHour;
