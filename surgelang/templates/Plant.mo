// Run it:              surgelang simulate Plant.mo --plot plant.png
// Try another value:   surgelang simulate Plant.mo --set tank.area=80
// Find components:     surgelang library
// See one in full:     surgelang library Tunnel
//
// Units are SI: m, m2, m3/s, s. Levels and heads are elevations above one datum.
// A report calls each component by the text in quotes behind it.

model Plant "A lake, a tunnel, a throttled surge tank and a turbine"
  Surge.Reservoir lake(level = 500) "Lake";

  // n is Manning's roughness. K adds up the intake, bend and other local losses, in velocity heads.
  Surge.Tunnel tunnel(length = 3000, area = 12, friction(n = 0.014), K = 1.5) "Tunnel";

  // The orifice under the tank. For a simple tank, delete it and connect the tunnel to tank.base.
  Surge.Port throttle(area = 2.5, Cd = 0.8) "Orifice";

  // With floor = ... and rim = ..., a run that drains or overtops the tank fails and says when.
  Surge.Tank tank(area = 50) "Surge tank";

  // The flow is linear between the points, so the turbine shuts from 30 m3/s in 8 s.
  Surge.Outflow turbine(times = {0, 8}, flows = {30, 0}) "Turbine";
equation
  connect(lake.outlet, tunnel.inlet);
  connect(tunnel.outlet, turbine.inlet);
  connect(tunnel.outlet, throttle.inlet);
  connect(throttle.outlet, tank.base);
  annotation(experiment(StopTime = 600));
end Plant;
