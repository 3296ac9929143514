model Stability "Example 26: a governor holds the power, and the load drops by 1%; under 9.15 m2 the swing would grow"
  extends Waterway;
  Surge.Tank tank(area = 12.6);
  Surge.Machines.ConstantPowerTurbine turbine(ratedHead = 194.26, ratedPower = 34.2908e6, efficiency = 0.9,
    times = {0, 0}, loads = {1.01, 1}) "20 m3/s at load 1";
  Surge.Reservoir river(level = -100);
equation
  connect(tunnel.outlet, tank.base);
  connect(tank.base, turbine.inlet);
  connect(turbine.outlet, river.outlet);
  annotation(experiment(StopTime = 1200));
end Stability;
