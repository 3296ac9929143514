model Thoma "A tank on 4 km of tunnel, and a turbine that holds its power at 20 m3/s"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8,
    redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
  Surge.Tank tank(area = 12.6);
  Surge.Machines.ConstantPowerTurbine turbine(ratedPower = 34.2908e6, ratedHead = 194.26);
  Surge.Reservoir river(level = -100);
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(tank.base, turbine.inlet);
  connect(turbine.outlet, river.outlet);
end Thoma;
