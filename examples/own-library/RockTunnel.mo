model RockTunnel "A plant that uses the Alpine package"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 2500, area = 14, redeclare Alpine.Strickler friction(k = 35));
  Alpine.ConicalTank tank(bottom = 80, radius = 3, flare = 0.1, rim = 115);
  Surge.Outflow turbine(times = {0, 10}, flows = {22, 0});
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(tank.base, turbine.inlet);
  annotation(experiment(StopTime = 400));
end RockTunnel;
