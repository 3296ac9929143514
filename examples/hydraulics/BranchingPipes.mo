model BranchingPipes "One reservoir feeds two others through a fork"
  import Surge.Friction.Darcy;
  Surge.Reservoir source(level = 50);
  Surge.Reservoir east(level = 30) "Raise it to 48, and it feeds the fork too";
  Surge.Reservoir west(level = 20);
  Surge.Pipe main(length = 1000, diameter = 0.5, redeclare Darcy friction(f = 0.02));
  Surge.Pipe toEast(length = 600, diameter = 0.3, redeclare Darcy friction(f = 0.022));
  Surge.Pipe toWest(length = 900, diameter = 0.35, redeclare Darcy friction(f = 0.021));
equation
  connect(source.outlet, main.inlet);
  connect(main.outlet, toEast.inlet);
  connect(main.outlet, toWest.inlet);
  connect(toEast.outlet, east.outlet);
  connect(toWest.outlet, west.outlet);
  annotation(experiment(StopTime = 1));
end BranchingPipes;
