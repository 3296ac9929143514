model RigidCavity "A valve shuts in half a second, and a rigid column parts from it"
  Surge.Reservoir lake(level = 30), low(level = 10);
  Surge.Valves.Valve valve(area = 0.03, times = {0, 0.5}, openings = {1, 0});
  Surge.Conduits.Cavity cavity(elevation = 0, columnArea = pipe.area, columnInertia = pipe.length/pipe.area);
  Surge.Pipe pipe(length = 600, diameter = 0.4, friction(n = 0.011));
equation
  connect(lake.outlet, valve.inlet);
  connect(valve.outlet, pipe.inlet);
  connect(valve.outlet, cavity.base);
  connect(pipe.outlet, low.outlet);
  annotation(experiment(StopTime = 20));
end RigidCavity;
