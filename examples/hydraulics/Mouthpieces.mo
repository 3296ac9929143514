model Mouthpieces "One small opening under 3 m of water, with each kind of mouthpiece"
  import Surge.Orifices.Small;
  import Surge.Orifices.Coefficients;
  parameter Real area(unit = "m2") = 0.001 "Area of each exit";
  Surge.Reservoir vessel(level = 3);
  Surge.Reservoir tail(level = -1) "Raise it above 0 to drown the openings";
  Small plate(area = area, centre = 0);
  Small tube(area = area, centre = 0, Cd = Coefficients.cylindrical);
  Small bell(area = area, centre = 0, Cd = Coefficients.bellMouth(vessel.level));
  Small cone(area = area, centre = 0, Cd = Coefficients.convergent(13.4));
  Small flare(area = area, centre = 0, Cd = Coefficients.divergent);
  Small borda(area = area, centre = 0, Cd = Coefficients.borda);
equation
  connect(vessel.outlet, plate.inlet);
  connect(vessel.outlet, tube.inlet);
  connect(vessel.outlet, bell.inlet);
  connect(vessel.outlet, cone.inlet);
  connect(vessel.outlet, flare.inlet);
  connect(vessel.outlet, borda.inlet);
  connect(plate.outlet, tail.outlet);
  connect(tube.outlet, tail.outlet);
  connect(bell.outlet, tail.outlet);
  connect(cone.outlet, tail.outlet);
  connect(flare.outlet, tail.outlet);
  connect(borda.outlet, tail.outlet);
  annotation(experiment(StopTime = 1));
end Mouthpieces;
