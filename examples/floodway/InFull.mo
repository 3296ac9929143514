model InFull "Formula 5: the water in each shaft has its own inertia, velocity head and friction"
  extends NoInertia(redeclare Surge.Storages.DeepShaft shaft[3](each n = n, each alpha = 1));
  annotation(experiment(StopTime = 500));
end InFull;
