model SteadyLoss "The tunnels of examples 26 and 28 at full load, with Manning's friction and their local losses"
  Surge.Reservoir lake(level = 100);
  Surge.Tunnel narrow(length = 4000, area = 8, friction(n = 0.0125), K = 1.5);
  Surge.Pipe wide(length = 1164, diameter = 4.8, friction(n = 0.014), K = 1.05);
  Surge.Outflow small(times = {0}, flows = {20});
  Surge.Outflow large(times = {0}, flows = {60});
equation
  connect(lake.outlet, narrow.inlet);
  connect(narrow.outlet, small.inlet);
  connect(lake.outlet, wide.inlet);
  connect(wide.outlet, large.inlet);
  annotation(experiment(StopTime = 1));
end SteadyLoss;
