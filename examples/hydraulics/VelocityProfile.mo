model VelocityProfile "Velocities from the surface to the bed of a wide river in uniform flow"
  parameter Real C = 45 "Chezy's coefficient in m^(1/2)/s";
  Surge.Reservoir pool(level = 2);
  Surge.Channels.UniformFlow river(bottomWidth = 2000, bed = 0, slope = 0.0004, law = Surge.Channels.Law.chezy, roughness = C);
  Real velocities[11](each unit = "m/s") "At every tenth of the depth, from the surface down";
  Real fromFloat(unit = "m/s") = Surge.Channels.meanFromSurface(1.5, C) "The mean, if a float drifts at 1.5 m/s";
  Real beforeScour(unit = "m/s") = Surge.Channels.meanFromBed(0.6, C) "The mean, if the bed stands 0.6 m/s";
  Real steep = Surge.Channels.jumpSlope(C, 1.1) "A steeper river would be supercritical";
equation
  connect(pool.outlet, river.inlet);
  for i in 1:11 loop
    velocities[i] = Surge.Channels.velocityProfile((i - 1)/10, river.v, C);
  end for;
  annotation(experiment(StopTime = 1), __surgelang(summary = {"velocities"}));
end VelocityProfile;
