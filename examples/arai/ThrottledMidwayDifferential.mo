model ThrottledMidwayDifferential "Section 9: ThrottledMidway with a differential tank"
  extends ThrottledMidway(redeclare Parts.Differential main(tank(area = 2222.16*Parts.shaku^2)));
  annotation(experiment(StopTime = 1200));
end ThrottledMidwayDifferential;
