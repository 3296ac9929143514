model CheckValve "A check valve traps the upsurge in the tank, until the turbine starts again"
  extends Waterway;
  Surge.Valves.CheckValve valve(area = 8);
  Surge.Tank tank(area = 32.8);
  Surge.Outflow turbine(times = {0, 0, 200, 210}, flows = {20, 0, 0, 10});
equation
  connect(tunnel.outlet, valve.inlet);
  connect(valve.outlet, tank.base);
  connect(tank.base, turbine.inlet);
  annotation(experiment(StopTime = 600));
end CheckValve;
