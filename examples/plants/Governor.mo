model Governor "A governed turbine behind a penstock loses a fifth of its load"
  extends Waterway;
  Surge.Tank tank(area = 32.8);
  Surge.Pipe penstock(length = 350, diameter = 2.5, friction(n = 0.011));
  Surge.Machines.GovernedTurbine turbine(ratedPower = 34e6, ratedHead = 193, startingTime = 8, gain = 3, integralTime = 6,
    times = {5, 5}, loads = {1, 0.8});
  Surge.Reservoir tailwater(level = -100);
equation
  connect(tunnel.outlet, tank.base);
  connect(tank.base, penstock.inlet);
  connect(penstock.outlet, turbine.inlet);
  connect(turbine.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 300));
end Governor;
