model ImprovedTankAcceptance "Example 36, from half to full load at the lowest lake"
  extends ImprovedTank(lake(level = 80), turbine(flows = {10, 20}));
  annotation(experiment(StopTime = 900));
end ImprovedTankAcceptance;
