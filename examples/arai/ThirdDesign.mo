model ThirdDesign "Section 13, a trip: the layout of section 2b, whose example already has this design's sizes"
  extends AuxiliaryTank;
  annotation(experiment(StopTime = 1200));
end ThirdDesign;
