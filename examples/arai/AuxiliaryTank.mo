model AuxiliaryTank "Section 2b: an open tank on the tunnel, upstream of a simple tank"
  extends Parts.Plant;
  Parts.Reach upper(length = 21225.74*Parts.shaku, n = n);
  Parts.Hollow auxiliary;
equation
  connect(lake.outlet, upper.inlet);
  connect(upper.outlet, auxiliary.base);
  connect(auxiliary.base, tunnel.inlet);
  annotation(experiment(StopTime = 1200));
end AuxiliaryTank;
