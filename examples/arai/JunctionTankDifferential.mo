model JunctionTankDifferential "Section 7d: JunctionTank with a differential tank"
  extends JunctionTank(redeclare Parts.Differential main);
  annotation(experiment(StopTime = 1200));
end JunctionTankDifferential;
