partial model Forebay "A basin 25 m square with siphons of 2.5 m by 1.25 m, whose crests rise in steps of 5 cm"
  // The vents, the exits and the coefficient are assumed. Levels are measured from the lowest crest.
  parameter Integer count = 5 "Number of siphons";
  Surge.Tank forebay(area = 625, steady = false, initialLevel = -0.1);
  Surge.Spillways.Siphon siphon[count](
    crest = {0.05*(i - 1) for i in 1:count}, vent = {0.05*(i - 1) - 0.4 for i in 1:count},
    each exit = -7, each width = 2.5, each height = 1.25, each Cd = 0.7);
  Surge.Reservoir river(level = -20);
equation
  for i in 1:count loop
    connect(forebay.top, siphon[i].inlet);
    connect(siphon[i].outlet, river.outlet);
  end for;
end Forebay;
