within Surge.Formulas;
function aksenesDownsurge "Aksenes's estimate of the downsurge in a simple tank after a start from rest (836)"
  extends Internal.Plant;
  output Units.Head depth "Fall below the lake";
algorithm
  // Vogt's formula for a rise from part load comes to Aksenes's at no load.
  depth := vogtDownsurge(length, tunnelArea, tankArea, discharge, loss, 0*discharge);
end aksenesDownsurge;
