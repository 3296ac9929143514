model DifferentialTank "Section 3: one tunnel, and a differential tank"
  extends SimpleTank(redeclare Parts.Differential main);
  annotation(experiment(StopTime = 1200));
end DifferentialTank;
