model LowerChamber "A lower chamber that starts full and runs empty in the smaller designs"
  Surge.Reservoir lake(level = 0);
  Surge.Tunnel tunnel(length = 4000, area = 8, friction(n = 0.0125));
  Surge.Riser riser(area = 12);
  Surge.Port port(area = 4, Cd = 0.6, sill = -7);
  Surge.Storages.ClosedChamber chamber(area = 200, floor = -7, roof = -4, ventArea = 1);
  Surge.Outflow turbine(times = {0, 0}, flows = {10, 20});
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, riser.base);
  connect(riser.base, port.inlet);
  connect(port.outlet, chamber.base);
  connect(riser.base, turbine.inlet);
  annotation(experiment(StopTime = 200));
end LowerChamber;
