within Surge.Formulas;
function vogtUpsurge "Vogt's estimate of the upsurge in a simple tank after a trip (834)"
  extends Internal.Plant;
  output Units.Head height "Rise above the lake";
protected
  Real p(unit = "1");
algorithm
  p := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  height := frictionlessSurge(length, tunnelArea, tankArea, discharge)
    *(sqrt(1 + (p*(p^2 + 1)/(2*p^2 + 3))^2) - p*(p^2 + 2)/(2*p^2 + 3));
end vogtUpsurge;
