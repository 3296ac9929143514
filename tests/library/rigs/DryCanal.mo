model DryCanal "A flood runs down a dry canal into a basin, and the canal drains again"
  Surge.Inflow flood(times = {100, 200, 1000, 1100}, flows = {0, 2, 2, 0});
  Surge.Channels.Channel canal(length = 300, bottomWidth = 2, inletBed = 0, outletBed = -0.6, roughness = 0.02,
    segments = 8, steady = false, initialLevel = -5);
  Surge.Tank basin(area = 1000, steady = false, initialLevel = -5);
equation
  connect(flood.outlet, canal.inlet);
  connect(canal.outlet, basin.base);
  annotation(experiment(StopTime = 5000));
end DryCanal;
