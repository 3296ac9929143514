model TurbineOnPenstock
  Surge.Reservoir lake(level = 100);
  Surge.Pipe penstock(length = 200, diameter = 2, redeclare Surge.Friction.Measured friction(loss = 2, discharge = 10));
  Surge.Machines.ConstantPowerTurbine turbine(ratedPower = 8e6, ratedHead = 98, responseTime = 3,
    times = {1, 1}, loads = {1, 0.5});
  Surge.Reservoir tailwater(level = 0);
equation
  connect(lake.outlet, penstock.inlet);
  connect(penstock.outlet, turbine.inlet);
  connect(turbine.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 100));
end TurbineOnPenstock;
