model ColumnSeparation "Bergant and Simpson's rig: a valve shuts in 9 ms on 0.3 m/s, and the water parts from it"
  Surge.Reservoir tank(level = 22);
  // The friction factor is assumed, and the pipe is taken as level.
  Surge.Conduits.ElasticPipe pipe(length = 37.23, diameter = 0.0221, waveSpeed = 1319, redeclare Surge.Friction.Darcy friction(f = 0.035));
  Surge.Outflow valve(times = {0, 0.009}, flows = {0.3*Surge.Units.metrePerSecond*pipe.area, 0});
  Surge.Conduits.Cavity cavity(elevation = 0);
equation
  connect(tank.outlet, pipe.inlet);
  connect(pipe.outlet, valve.inlet);
  connect(pipe.outlet, cavity.base);
  annotation(experiment(StopTime = 0.25));
end ColumnSeparation;
