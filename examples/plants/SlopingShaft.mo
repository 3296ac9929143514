model SlopingShaft "Load rejection in 10 s into a shaft driven at 30 degrees"
  extends Waterway;
  Surge.Storages.SlopingShaft shaft(crossSection = 16, angle = 30, floor = 60, inertia = true);
  Surge.Outflow turbine(times = {0, 10}, flows = {20, 0});
equation
  connect(tunnel.outlet, shaft.base);
  connect(tunnel.outlet, turbine.inlet);
  annotation(experiment(StopTime = 400));
end SlopingShaft;
