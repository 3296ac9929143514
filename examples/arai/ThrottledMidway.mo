model ThrottledMidway
  "Section 8: a throttled tank on the tunnel, to which a small main tank (assumed) acts as the riser"
  import Parts.shaku;
  extends Parts.Plant(main(tank(area = 700*shaku^2)));
  Parts.Reach upper(length = 21225.74*shaku, n = n);
  Surge.Losses.Tee tee(area = 230*shaku^2);
  Surge.Port throttle(area = 27.33*shaku^2, Cd = 1);
  Parts.Hollow auxiliary;
equation
  connect(lake.outlet, upper.inlet);
  connect(upper.outlet, tee.inlet);
  connect(tee.outlet, tunnel.inlet);
  connect(tee.side, throttle.inlet);
  connect(throttle.outlet, auxiliary.base);
  annotation(experiment(StopTime = 1200));
end ThrottledMidway;
