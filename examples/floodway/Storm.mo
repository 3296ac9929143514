partial model Storm "Two streams drop into a row of three shafts, and pumps empty the last; all sizes are assumed"
  parameter Real n = 0.015 "Roughness in s/m^(1/3)";
  replaceable Surge.Tank shaft[3] constrainedby Surge.Interfaces.Shaft(
    area = {80, 60, 100}, each floor = 0, each steady = false, each initialLevel = 45);
  Surge.Tunnel tunnel[2](length = {600, 900}, each area = 50, each friction(n = n), each steady = false);
  Surge.Inflow first(times = {10, 40, 200, 260}, flows = {0, 30, 30, 0});
  Surge.Inflow second(times = {20, 60, 180, 260}, flows = {0, 10, 10, 0});
  Surge.Outflow pumps(times = {30, 50, 230, 240}, flows = {0, 40, 40, 0});
equation
  connect(first.outlet, shaft[1].base);
  connect(second.outlet, shaft[2].base);
  connect(shaft[3].base, pumps.inlet);
  for i in 1:2 loop
    connect(shaft[i].base, tunnel[i].inlet);
  end for;
end Storm;
