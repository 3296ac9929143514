within Parts;
partial model MainTank "The tank at the head of the penstock, with its spillway to the river"
  Surge.Node base;
  Surge.Overflow spillway(crest = 10*shaku, width = 60*shaku, C = 3.33*sqrt(10/33));
  Surge.Reservoir river(level = -100);
equation
  connect(spillway.outlet, river.outlet);
end MainTank;
