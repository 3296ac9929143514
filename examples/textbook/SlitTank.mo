model SlitTank "The differential tank of example 35 with an upright slit in place of its ports"
  extends Waterway;
  parameter Real Cd(unit = "1") = 0.6 "Discharge coefficient of the slit";
  Surge.Riser riser(area = 4);
  // Summed over its height, a slit open to the top follows the law of a drowned weir.
  Surge.Overflow slit(crest = 75, width = 0.045, C = 2/3*Cd*sqrt(2*Surge.g)) "Its size is assumed";
  Surge.Overflow rim(crest = 115.17, width = 7.1, C = 1.838);
  Surge.Chamber chamber(area = 28.8, floor = 60);
  Surge.Outflow turbine(times = {0, 0}, flows = {20, 0});
equation
  connect(tunnel.outlet, riser.base);
  connect(tunnel.outlet, turbine.inlet);
  connect(riser.top, slit.inlet);
  connect(slit.outlet, chamber.base);
  connect(riser.top, rim.inlet);
  connect(rim.outlet, chamber.top);
  annotation(experiment(StopTime = 600));
end SlitTank;
