within Parts;
model Simple "The open tank of the third design"
  extends MainTank(spillway(crest = 14.9*shaku));
  Surge.Tank tank(area = 2376.1*shaku^2);
equation
  connect(base, tank.base);
  connect(tank.top, spillway.inlet);
end Simple;
