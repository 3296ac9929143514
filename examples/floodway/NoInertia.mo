model NoInertia "Formula 7: only the water in the tunnels has inertia, which makes the period too short"
  extends Storm;
equation
  for i in 1:2 loop
    connect(tunnel[i].outlet, shaft[i + 1].base);
  end for;
  annotation(experiment(StopTime = 500));
end NoInertia;
