within Surge.Formulas.Internal;
function inertiaVolume "length*area*v^2/(g*loss), the scale of every chamber volume"
  input Units.Length length;
  input Units.Area tunnelArea;
  input Units.Discharge discharge;
  input Units.Head loss;
  output Units.Volume volume;
algorithm
  assert(length > 0, "length must be above zero");
  assert(tunnelArea > 0, "tunnelArea must be above zero");
  assert(discharge > 0, "discharge must be above zero");
  assert(loss > 0, "loss must be above zero");
  volume := length*discharge^2/(g*tunnelArea*loss);
end inertiaVolume;
