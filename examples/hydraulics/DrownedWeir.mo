model DrownedWeir "How far a low weir raises a river that is 1.5 m deep"
  Surge.Inflow river(times = {0}, flows = {20});
  Surge.Weirs.Rectangular weir(crest = 1, width = 12, approachArea = 24);
  Surge.Reservoir downstream(level = 1.5);
equation
  connect(river.outlet, weir.inlet);
  connect(weir.outlet, downstream.outlet);
  annotation(experiment(StopTime = 1));
end DrownedWeir;
