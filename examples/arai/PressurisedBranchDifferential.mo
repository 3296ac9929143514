model PressurisedBranchDifferential "Section 7c: PressurisedBranch with a differential tank"
  extends PressurisedBranch(redeclare Parts.Differential main);
  annotation(experiment(StopTime = 1200));
end PressurisedBranchDifferential;
