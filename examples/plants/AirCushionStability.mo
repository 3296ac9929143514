model AirCushionStability "A cavern at Svee's least area: after a small change of load, the swings neither grow nor die away"
  import Surge.Formulas;
  extends Waterway;
  parameter Real margin = 1 "Area of the cavern over Svee's";
  parameter Real airHeight(unit = "m") = 7.5 "Volume of the air over the cavern's area";
  parameter Real area(unit = "m2") =
    margin*Formulas.sveeArea(Formulas.thomaArea(4000, 8, 20, 5.74, 194.26), 94.26 - 10 + 10.33, airHeight, 1.4);
  Surge.Storages.AirCushion cavern(area = area, restLevel = 10, airVolume = area*airHeight);
  Surge.Machines.ConstantPowerTurbine turbine(ratedPower = 34.291e6, ratedHead = 194.26, times = {0, 0}, loads = {1, 0.999});
  Surge.Reservoir tailwater(level = -100);
equation
  connect(tunnel.outlet, cavern.base);
  connect(tunnel.outlet, turbine.inlet);
  connect(turbine.outlet, tailwater.outlet);
  annotation(experiment(StopTime = 1000));
end AirCushionStability;
