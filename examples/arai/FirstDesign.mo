model FirstDesign "Sections 5 and 11, a trip: a large open tank on the tunnel, upstream of a differential tank"
  import Parts.shaku;
  extends AuxiliaryTank(
    upper(length = 10751.05*shaku),
    auxiliary(least = 20200*shaku^2, most = 126000*shaku^2),
    tunnel(length = 14631.43*shaku),
    redeclare Parts.Differential main(
      riser(area = 176.74*shaku^2), port(area = 43.4*shaku^2), tank(area = 3142*shaku^2)));
  annotation(experiment(StopTime = 1200));
end FirstDesign;
