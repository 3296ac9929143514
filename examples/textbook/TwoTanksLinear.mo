model TwoTanksLinear "The two tanks with a loss in proportion to the flow: every swing is the same share of the last"
  extends TwoTanks(pipe(friction(loss = 0.3, exponent = 1)));
  annotation(experiment(StopTime = 300));
end TwoTanksLinear;
