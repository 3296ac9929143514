model JunctionTank "Section 7d: an open tank where the two tunnels meet"
  extends PressurisedBranch;
  Parts.Hollow auxiliary;
equation
  connect(upper.outlet, auxiliary.base);
  annotation(experiment(StopTime = 1200));
end JunctionTank;
