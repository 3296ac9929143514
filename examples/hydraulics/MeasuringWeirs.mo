model MeasuringWeirs "Weirs and notches under 0.3 m of water, from a still pond and from a flume"
  import Surge.Weirs;
  Surge.Reservoir pond(level = 0.3);
  Surge.Reservoir tail(level = -1) "Raise it above 0 to drown the weirs";
  Weirs.Rectangular fullWidth(crest = 0, width = 2);
  Weirs.Rectangular contracted(crest = 0, width = 2, contractions = 2);
  Weirs.Triangular notch(crest = 0, angle = 90);
  Weirs.Rectangular weirInFlume(crest = 0, width = 2, approachArea = 1.2);
  Weirs.Triangular notchInFlume(crest = 0, angle = 60, approachArea = 0.15);
equation
  connect(pond.outlet, fullWidth.inlet);
  connect(pond.outlet, contracted.inlet);
  connect(pond.outlet, notch.inlet);
  connect(pond.outlet, weirInFlume.inlet);
  connect(pond.outlet, notchInFlume.inlet);
  connect(fullWidth.outlet, tail.outlet);
  connect(contracted.outlet, tail.outlet);
  connect(notch.outlet, tail.outlet);
  connect(weirInFlume.outlet, tail.outlet);
  connect(notchInFlume.outlet, tail.outlet);
  annotation(experiment(StopTime = 1));
end MeasuringWeirs;
