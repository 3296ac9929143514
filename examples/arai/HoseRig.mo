model HoseRig "Section 14: two lengths of hose and two cylinders, the last behind a port; the cock is shut at time 0"
  import Parts.shaku;
  constant Real measured(unit = "m3/s") = 0.0217*Parts.cusec "The flow, timed into a bucket";
  Surge.Reservoir cistern(level = 0);
  Surge.Tunnel upper(length = 20*shaku, area = 0.005*shaku^2,
    redeclare Surge.Friction.Measured friction(loss = 3.97*shaku, discharge = measured));
  Surge.Tank auxiliary(area = 0.1255*shaku^2);
  Surge.Tunnel lower(length = 20*shaku, area = 0.005*shaku^2,
    redeclare Surge.Friction.Measured friction(loss = 4.37*shaku, discharge = measured));
  Surge.Port port(area = Surge.pi*(0.027*shaku)^2, Cd = 0.6);
  Surge.Tank tank(area = 0.1962*shaku^2);
  Surge.Outflow cock(times = {0, 0}, flows = {measured, 0});
equation
  connect(cistern.outlet, upper.inlet);
  connect(upper.outlet, auxiliary.base);
  connect(auxiliary.base, lower.inlet);
  connect(lower.outlet, port.inlet);
  connect(port.outlet, tank.base);
  connect(lower.outlet, cock.inlet);
  annotation(experiment(StopTime = 300));
end HoseRig;
