within Parts;
model Differential "The riser, port and tank of the second design"
  extends MainTank;
  Surge.Riser riser(area = 153.94*shaku^2);
  Surge.Port port(area = 31.05*shaku^2, Cd = 1) "The paper gives the area times the coefficient";
  Surge.Tank tank(area = 2222.16*shaku^2);
equation
  connect(base, riser.base);
  connect(base, port.inlet);
  connect(port.outlet, tank.base);
  connect(tank.top, spillway.inlet);
end Differential;
