within Parts;
partial model Plant "A lake, the last reach of tunnel, a main tank and a trip from full load; add what lies upstream"
  parameter Real n = 0.013 "Roughness in s/m^(1/3); Arai takes 0.013 for a trip and 0.014 for a start";
  Surge.Reservoir lake(level = 0);
  Reach tunnel(length = 4156.74*shaku, n = n);
  replaceable Simple main constrainedby MainTank;
  Surge.Outflow turbine(times = {0, 0}, flows = {fullLoad, 0});
equation
  connect(tunnel.outlet, main.base);
  connect(main.base, turbine.inlet);
end Plant;
