within Surge.Losses;
function contractionLoss "Loss at a sudden contraction, in velocity heads of the narrow pipe"
  input Real ratio "Narrow area over wide area; measured from 0.1 up";
  output Real K;
algorithm
  K := Functions.interpolate(ratio, {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1},
    {0.362, 0.338, 0.308, 0.267, 0.221, 0.164, 0.105, 0.053, 0.015, 0});
end contractionLoss;
