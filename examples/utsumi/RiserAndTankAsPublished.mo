model RiserAndTankAsPublished "The same trip by the paper's four equations, in which the link's water has no inertia"
  extends RiserAndTank(redeclare Surge.Port link(area = 6, Cd = 1/sqrt(1.5 + linkFriction)));
  parameter Real linkFriction = 2*Surge.g*0.014^2*50/(sqrt(6/Surge.pi)/2)^(4/3) "In velocity heads";
  annotation(experiment(StopTime = 1200));
end RiserAndTankAsPublished;
