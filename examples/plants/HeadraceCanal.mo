model HeadraceCanal "A run-of-river plant sheds its load in a minute, and a wave runs up its canal"
  Surge.Reservoir river(level = 53);
  Surge.Channels.Channel canal(length = 1500, bottomWidth = 10, inletBed = 50, outletBed = 49.7,
    roughness = 0.015);
  Surge.Outflow turbine(times = {0, 60}, flows = {25, 0});
equation
  connect(river.outlet, canal.inlet);
  connect(canal.outlet, turbine.inlet);
  annotation(experiment(StopTime = 1200));
end HeadraceCanal;
