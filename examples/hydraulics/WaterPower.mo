model WaterPower "The flow is raised slowly: the power peaks where friction takes a third of the head"
  Surge.Reservoir lake(level = 90);
  Surge.Pipe pipe(length = 500, diameter = 0.4, redeclare Surge.Friction.Darcy friction(f = 0.02));
  Surge.Outflow wheel(times = {0, 100000}, flows = {0, 1});
  Real power(unit = "W") "Power of the water at the wheel, which stands at level 0";
equation
  connect(lake.outlet, pipe.inlet);
  connect(pipe.outlet, wheel.inlet);
  power = Surge.Machines.waterPower(wheel.Q, wheel.inlet.H);
  annotation(experiment(StopTime = 100000), __surgelang(summary = {"power"}));
end WaterPower;
