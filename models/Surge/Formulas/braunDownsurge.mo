within Surge.Formulas;
function braunDownsurge "Braun's estimate of the downsurge in a simple tank after a start from rest (840)"
  extends Internal.Plant;
  output Units.Head depth "Fall below the lake";
protected
  Real s(unit = "1");
algorithm
  s := Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss);
  // With much friction the level creeps down to its steady value and never passes it.
  depth := if s >= 1.24 then loss
    else frictionlessSurge(length, tunnelArea, tankArea, discharge)*(s + sqrt(s^2 - 3.24*s + 4))/2;
end braunDownsurge;
