model SiphonBank "A surplus that grows to 115 m3/s and goes again: the five siphons start from the lowest up"
  extends Forebay;
  Surge.Inflow surplus(times = {0, 150, 200, 250}, flows = {0, 115, 115, 0});
equation
  connect(surplus.outlet, forebay.base);
  annotation(experiment(StopTime = 300));
end SiphonBank;
