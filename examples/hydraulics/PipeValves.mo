model PipeValves "Four kinds of valve close in 100 s under 1 m of head"
  import Surge.Valves;
  parameter Real times[2](each unit = "s") = {0, 100};
  parameter Real openings[2] = {0.8, 0};
  Surge.Reservoir upstream(level = 1);
  Surge.Reservoir downstream(level = 0);
  Valves.RectangularGate sluice(area = 0.1, times = times, openings = openings);
  Valves.Gate gate(area = 0.1, times = times, openings = openings);
  Valves.Cock cock(area = 0.1, times = times, openings = openings);
  Valves.Butterfly butterfly(area = 0.1, times = times, openings = openings);
equation
  connect(upstream.outlet, sluice.inlet);
  connect(upstream.outlet, gate.inlet);
  connect(upstream.outlet, cock.inlet);
  connect(upstream.outlet, butterfly.inlet);
  connect(sluice.outlet, downstream.outlet);
  connect(gate.outlet, downstream.outlet);
  connect(cock.outlet, downstream.outlet);
  connect(butterfly.outlet, downstream.outlet);
  annotation(experiment(StopTime = 120));
end PipeValves;
