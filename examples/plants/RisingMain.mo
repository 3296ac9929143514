model RisingMain "The power fails at a pump with a check valve. An air vessel feeds the main"
  parameter Real air(unit = "m3") = 2 "In the vessel while the pump runs";
  Surge.Reservoir sump(level = 0);
  Surge.Machines.Pump pump(ratedDischarge = 0.2, ratedHead = 70, ratedSpeed = 1480, momentOfInertia = 2.5, tripTime = 0, checkValve = true);
  Surge.Port neck(area = 0.05, Cd = 0.15, CdReverse = 0.8);
  Surge.Storages.AirCushion vessel(area = 3, restLevel = 3, airVolume = air, exponent = 1.2);
  Surge.Conduits.ElasticPipe main(length = 2000, diameter = 0.45, waveSpeed = 1000, chainages = {0, 1250, 1500, 2000},
    elevations = {1, 40, 36, 57}, redeclare Surge.Friction.Darcy friction(f = 0.018));
  Surge.Reservoir top(level = 63);
equation
  connect(sump.outlet, pump.inlet);
  connect(pump.outlet, main.inlet);
  connect(pump.outlet, neck.inlet);
  connect(neck.outlet, vessel.base);
  connect(main.outlet, top.outlet);
  annotation(experiment(StopTime = 60));
end RisingMain;
