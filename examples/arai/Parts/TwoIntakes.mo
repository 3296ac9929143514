within Parts;
partial model TwoIntakes "A plant fed by two tunnels under pressure that meet; the second one's size is assumed"
  extends Plant;
  Reach upper(length = 21225.74*shaku, n = n);
  Surge.Reservoir pond(level = 0);
  Reach branch(length = 9000*shaku, area = 80*shaku^2, n = n);
equation
  connect(lake.outlet, upper.inlet);
  connect(pond.outlet, branch.inlet);
  connect(branch.outlet, upper.outlet);
end TwoIntakes;
