model Backwater "A dam holds a wide river at 3 m, twice its normal depth; river.depths is the curve"
  Surge.Inflow supply(times = {0}, flows = {3700});
  Surge.Channels.Channel river(length = 4000, bottomWidth = 2000, inletBed = 2, outletBed = 0,
    law = Surge.Channels.Law.chezy, roughness = 45, energyFactor = 1.1);
  Surge.Reservoir dam(level = 3);
equation
  connect(supply.outlet, river.inlet);
  connect(river.outlet, dam.outlet);
  annotation(experiment(StopTime = 60), __surgelang(summary = {"river.depths"}));
end Backwater;
