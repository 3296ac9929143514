model OneSiphon "A surplus that one siphon outruns: it primes at its crest, breaks at its vent and begins again"
  extends Forebay(count = 1);
  Surge.Inflow surplus(times = {0}, flows = {5});
equation
  connect(surplus.outlet, forebay.base);
  annotation(experiment(StopTime = 300));
end OneSiphon;
