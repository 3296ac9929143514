model SimpleTank "Section 2a: one tunnel, and an open tank that spills"
  extends Parts.Plant(tunnel(length = 25382.48*Parts.shaku));
equation
  connect(lake.outlet, tunnel.inlet);
  annotation(experiment(StopTime = 1200));
end SimpleTank;
