within Surge.Functions;
function signedPower "abs(x)^exponent with the sign of x, linear below 1e-5"
  input Real x;
  input Real exponent;
  output Real y;
algorithm
  y := x*(x^2 + 1e-10)^((exponent - 1)/2);
end signedPower;
