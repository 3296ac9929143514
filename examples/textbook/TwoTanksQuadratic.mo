model TwoTanksQuadratic "The two tanks with a loss in proportion to the square of the flow: small swings linger"
  extends TwoTanks(pipe(friction(loss = 0.3, exponent = 2)));
  annotation(experiment(StopTime = 300));
end TwoTanksQuadratic;
