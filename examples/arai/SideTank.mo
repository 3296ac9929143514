model SideTank
  "Section 6: a small main tank, and a large one to the side on a conduit of its own; their sizes are assumed"
  import Parts.shaku;
  extends SimpleTank(main(tank(area = 700*shaku^2)));
  Parts.Reach conduit(length = 600*shaku, area = 80*shaku^2, n = n);
  Surge.Tank side(area = 12000*shaku^2);
  Surge.Overflow sideSpillway(crest = 10*shaku, width = 60*shaku, C = 3.33*sqrt(10/33));
  Surge.Reservoir gully(level = -100);
equation
  connect(main.base, conduit.inlet);
  connect(conduit.outlet, side.base);
  connect(side.top, sideSpillway.inlet);
  connect(sideSpillway.outlet, gully.outlet);
  annotation(experiment(StopTime = 1200));
end SideTank;
