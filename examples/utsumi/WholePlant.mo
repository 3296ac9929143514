model WholePlant "A trip while the canal goes on flowing: the siphons shed its water and the tunnel's backflow"
  extends Forebay;
  extends Works;
  Surge.Inflow canal(times = {0}, flows = {80});
equation
  connect(canal.outlet, forebay.base);
  connect(forebay.base, tunnel.inlet);
  annotation(experiment(StopTime = 600));
end WholePlant;
