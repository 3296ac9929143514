model PressurisedBranch "Section 7a: a second intake joins the tunnel under pressure"
  extends Parts.TwoIntakes;
equation
  connect(upper.outlet, tunnel.inlet);
  annotation(experiment(StopTime = 1200));
end PressurisedBranch;
