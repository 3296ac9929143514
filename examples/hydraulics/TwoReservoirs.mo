model TwoReservoirs "A cast-iron main between two reservoirs, with its entrance and exit"
  Surge.Reservoir upper(level = 20);
  Surge.Losses.Entrance entrance(area = main.area);
  Surge.Pipe main(length = 300, diameter = 0.3, redeclare Surge.Friction.DarcyCastIron friction);
  Surge.Losses.Exit exit(area = main.area);
  Surge.Reservoir lower(level = 10);
equation
  connect(upper.outlet, entrance.inlet);
  connect(entrance.outlet, main.inlet);
  connect(main.outlet, exit.inlet);
  connect(exit.outlet, lower.outlet);
  annotation(experiment(StopTime = 1));
end TwoReservoirs;
