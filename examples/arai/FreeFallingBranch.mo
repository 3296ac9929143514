model FreeFallingBranch "Section 7b: a brook falls into the tunnel, so its flow (assumed) does not feel the surge"
  extends Parts.Plant;
  Parts.Reach upper(length = 21225.74*Parts.shaku, n = n);
  Surge.Inflow brook(times = {0}, flows = {400*Parts.cusec});
equation
  connect(lake.outlet, upper.inlet);
  connect(upper.outlet, tunnel.inlet);
  connect(brook.outlet, tunnel.inlet);
  annotation(experiment(StopTime = 1200));
end FreeFallingBranch;
