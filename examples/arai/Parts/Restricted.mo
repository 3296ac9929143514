within Parts;
model Restricted "The differential tank without its riser"
  extends MainTank;
  Surge.Port port(area = 31.05*shaku^2, Cd = 1) "The paper gives the area times the coefficient";
  Surge.Tank tank(area = 2222.16*shaku^2);
equation
  connect(base, port.inlet);
  connect(port.outlet, tank.base);
  connect(tank.top, spillway.inlet);
end Restricted;
