within Surge.Orifices.Coefficients;
function bellMouth "A mouthpiece shaped like the contracting jet; measured under heads of 0.2 to 103 m"
  input Units.Head head "Head over the mouthpiece";
  output Real Cd;
algorithm
  Cd := Functions.interpolate(head, {0.201, 0.5, 3.5, 17, 103}, {0.959, 0.967, 0.975, 0.994, 0.994});
end bellMouth;
