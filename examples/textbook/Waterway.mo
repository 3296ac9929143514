partial model Waterway "The lake and tunnel of the textbook's examples 26, 27 and 30 to 36"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8,
    redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
equation
  connect(lake.outlet, tunnel.inlet);
end Waterway;
