package Tanks "Four kinds of tank on one headrace"
  partial model Plant "A lake, 4 km of tunnel, and a turbine that trips unless its flows are changed"
    Surge.Reservoir lake(level = 100);
    Surge.Tunnel tunnel(length = 4000, area = 8,
      redeclare Surge.Friction.Measured friction(loss = 5.74, discharge = 20));
    Surge.Outflow turbine(times = {0, 0}, flows = {20, 0});
    Surge.Units.Head head = tunnel.outlet.H "At the foot of the tank";
    Surge.Units.Volume water "In the tank, above any datum";
  equation
    connect(lake.outlet, tunnel.inlet);
    connect(tunnel.outlet, turbine.inlet);
    annotation(experiment(StopTime = 600));
  end Plant;

  model Simple "An open shaft"
    extends Plant;
    Surge.Tank tank(area = 60);
  equation
    connect(tunnel.outlet, tank.base);
    water = tank.volume;
  end Simple;

  model Throttled "A shaft behind an orifice"
    extends Plant;
    Surge.Port port(area = 1, Cd = 1);
    Surge.Tank tank(area = 30);
  equation
    connect(tunnel.outlet, port.inlet);
    connect(port.outlet, tank.base);
    water = tank.volume;
  end Throttled;

  model Differential "A riser that feeds a tank through a port and over its rim"
    extends Plant;
    Surge.Riser riser(area = 4);
    Surge.Port port(area = 1, Cd = 1);
    Surge.Overflow rim(crest = 114, width = 7.1);
    Surge.Tank tank(area = 30);
  equation
    connect(tunnel.outlet, riser.base);
    connect(riser.base, port.inlet);
    connect(port.outlet, tank.base);
    connect(riser.top, rim.inlet);
    connect(rim.outlet, tank.top);
    water = riser.volume + tank.volume;
  end Differential;

  model TwoChambers "A narrow shaft with a gallery at the top of its swing, and another at the bottom"
    extends Plant;
    parameter Surge.Units.Area shaft = 14;
    parameter Surge.Units.Area upperArea = 200;
    parameter Surge.Units.Area lowerArea = 200;
    parameter Surge.Units.Level upperFloor = 113;
    parameter Surge.Units.Level lowerRoof = 88;
    Surge.ShapedTank tank(
      levels = {40, lowerRoof, lowerRoof, upperFloor, upperFloor, 160},
      areas = {lowerArea, lowerArea, shaft, shaft, upperArea, upperArea});
  equation
    connect(tunnel.outlet, tank.base);
    water = tank.volume;
  end TwoChambers;
end Tanks;
