model LargeOrifices "A rectangular and a round opening, 1 m high, under 1 m of water at their centres"
  Surge.Reservoir pond(level = 1);
  Surge.Reservoir tail(level = -2) "At 0 the openings are part drowned, above 0.5 drowned";
  Surge.Orifices.Rectangular rectangle(sill = -0.5, width = 2, height = 1);
  Surge.Orifices.Circular circle(centre = 0, diameter = 1);
  Surge.Orifices.Rectangular inFlume(sill = -0.5, width = 2, height = 1, approachArea = 4) "Approached by a stream";
equation
  connect(pond.outlet, rectangle.inlet);
  connect(pond.outlet, circle.inlet);
  connect(pond.outlet, inFlume.inlet);
  connect(rectangle.outlet, tail.outlet);
  connect(circle.outlet, tail.outlet);
  connect(inFlume.outlet, tail.outlet);
  annotation(experiment(StopTime = 1));
end LargeOrifices;
