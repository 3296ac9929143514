model AirCushion "Load rejection into a closed cavern 90 m below the lake"
  extends Waterway;
  Surge.Storages.AirCushion cavern(area = 400, restLevel = 10, airVolume = 3000, floor = 6);
  Surge.Outflow turbine(times = {0, 0}, flows = {20, 0});
equation
  connect(tunnel.outlet, cavern.base);
  connect(tunnel.outlet, turbine.inlet);
  annotation(experiment(StopTime = 400));
end AirCushion;
