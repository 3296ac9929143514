model ConstantPower "A turbine that holds its power: below Thoma's 9.145 m2 the tank's swings grow"
  extends Waterway;
  Surge.Tank tank(area = 12.6);
  Surge.Machines.ConstantPowerTurbine turbine(ratedPower = 34.291e6, ratedHead = 194.26, times = {0, 0}, loads = {1, 0.9});
  Surge.Reservoir tailwater(level = -100);
equation
  connect(tunnel.outlet, tank.base);
  connect(tank.base, turbine.inlet);
  connect(turbine.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 1000));
end ConstantPower;
