model RiserAndTank "A trip, with the siphons taken to hold their level as a lake would"
  extends Works;
  Surge.Reservoir forebay(level = 0);
equation
  connect(forebay.outlet, tunnel.inlet);
  annotation(experiment(StopTime = 1200));
end RiserAndTank;
