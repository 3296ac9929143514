model TripInFlood "The turbine trips at the peak of a brook's flood; every table comes from a file"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel tunnel(length = 4000, area = 8, friction(n = 0.013));
  Surge.Data.SurveyedTank tank(file = "survey.csv");
  Surge.Data.HydrographInflow brook(file = "flood.csv");
  Surge.Data.HydrographOutflow turbine(file = "load.csv");
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, tank.base);
  connect(brook.outlet, tank.top);
  connect(tank.base, turbine.inlet);
  annotation(experiment(StopTime = 3000));
end TripInFlood;
