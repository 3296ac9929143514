model SecondDesign "Section 12, a trip: a throttled tank on a pocket of the tunnel, upstream of a differential tank"
  extends Parts.Plant(redeclare Parts.Differential main);
  Parts.Reach upper(length = 21225.74*Parts.shaku, n = n);
  Surge.Port throttle(area = 27.33*Parts.shaku^2, Cd = 1);
  Parts.Hollow auxiliary;
equation
  connect(lake.outlet, upper.inlet);
  connect(upper.outlet, tunnel.inlet);
  connect(upper.outlet, throttle.inlet);
  connect(throttle.outlet, auxiliary.base);
  annotation(experiment(StopTime = 1200));
end SecondDesign;
