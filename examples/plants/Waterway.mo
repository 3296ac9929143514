partial model Waterway "A lake and 4 km of tunnel that lose 5.74 m at 20 m3/s"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8,
    redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
equation
  connect(lake.outlet, tunnel.inlet);
end Waterway;
