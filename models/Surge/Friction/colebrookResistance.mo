within Surge.Friction;
function colebrookResistance "Darcy's factor times the Reynolds number: 64 below 2000, Colebrook's above 4000, blended between"
  input Real reynolds "Of either sign";
  input Real relativeRoughness "Roughness over diameter";
  output Real resistance;
protected
  Real turbulent = max(abs(reynolds), 2000);
  Real share = min(turbulent/2000 - 1, 1);
  Real x "1/sqrt(f)";
  Real inside;
algorithm
  // Two Newton steps from Haaland's formula leave an error below 1e-9.
  x := -1.8*log10((relativeRoughness/3.7 + 1e-12)^1.11 + 6.9/turbulent);
  for step in 1:2 loop
    inside := relativeRoughness/3.7 + 2.51*x/turbulent;
    x := x - (x + 2*log10(inside))/(1 + 2*2.51/(log(10)*turbulent*inside));
  end for;
  resistance := 64 + share^2*(3 - 2*share)*(turbulent/x^2 - 64);
end colebrookResistance;
