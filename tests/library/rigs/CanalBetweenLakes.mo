model CanalBetweenLakes
  Surge.Reservoir upper(level = -98);
  Surge.Channels.Channel canal(length = 1000, bottomWidth = 3, sideSlope = 1.5, inletBed = -100, outletBed = -100.5,
    roughness = 0.02);
  Surge.Reservoir lower(level = -98.5);
equation
  connect(upper.outlet, canal.inlet);
  connect(canal.outlet, lower.outlet);
  annotation(experiment(StopTime = 10));
end CanalBetweenLakes;
