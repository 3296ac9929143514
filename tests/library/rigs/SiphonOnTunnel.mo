model SiphonOnTunnel "A siphon that starts dry in a steady plant, and sheds the upsurge"
  Surge.Reservoir lake(level = 0);
  Surge.Tunnel tunnel(length = 4000, area = 8, friction(n = 0.0125));
  Surge.Tank tank(area = 100);
  Surge.Spillways.Siphon siphon(crest = 2, vent = 1.5, exit = -3, width = 1, height = 1, Cd = 0.7);
  Surge.Reservoir river(level = -20);
  Surge.Outflow turbine(times = {0, 0}, flows = {20, 0});
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(tank.base, turbine.inlet);
  connect(tank.top, siphon.inlet);
  connect(siphon.outlet, river.outlet);
  annotation(experiment(StopTime = 200));
end SiphonOnTunnel;
