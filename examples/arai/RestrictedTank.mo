model RestrictedTank "Section 4: one tunnel, and a tank behind a port"
  extends SimpleTank(redeclare Parts.Restricted main);
  annotation(experiment(StopTime = 1200));
end RestrictedTank;
