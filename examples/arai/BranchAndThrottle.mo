model BranchAndThrottle
  "Section 10: a branch under pressure, then a throttled tank, then a small main tank; lengths are assumed"
  import Parts.shaku;
  extends Parts.TwoIntakes(upper(length = 15000*shaku), main(tank(area = 700*shaku^2)));
  Parts.Reach middle(length = 6225.74*shaku, n = n);
  Surge.Losses.Tee tee(area = 230*shaku^2);
  Surge.Port throttle(area = 27.33*shaku^2, Cd = 1);
  Parts.Hollow auxiliary;
equation
  connect(upper.outlet, middle.inlet);
  connect(middle.outlet, tee.inlet);
  connect(tee.outlet, tunnel.inlet);
  connect(tee.side, throttle.inlet);
  connect(throttle.outlet, auxiliary.base);
  annotation(experiment(StopTime = 1200));
end BranchAndThrottle;
