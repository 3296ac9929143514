within Surge.Formulas;
function schmitthennerUpsurge "Schmitthenner's safe estimate of the upsurge in a simple tank after the load falls (835)"
  extends Internal.Plant;
  input Units.Discharge partDischarge = 0 "Flow after the change";
  output Units.Head height "Rise above the lake";
protected
  Real n(unit = "1"), p(unit = "1");
algorithm
  n := Internal.share(partDischarge, discharge);
  p := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  height := frictionlessSurge(length, tunnelArea, tankArea, discharge)*(1 - n - p*n^2/2);
end schmitthennerUpsurge;
