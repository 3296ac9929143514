model FreeFallingBranchDifferential "Section 7c: FreeFallingBranch with a differential tank"
  extends FreeFallingBranch(redeclare Parts.Differential main);
  annotation(experiment(StopTime = 1200));
end FreeFallingBranchDifferential;
