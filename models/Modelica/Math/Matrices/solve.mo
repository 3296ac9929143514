within Modelica.Math.Matrices;
function solve "x of A*x = b"
  input Real A[:, size(A, 1)];
  input Real b[size(A, 1)];
  output Real x[size(b, 1)];
algorithm
  x := vector(solve2(A, matrix(b)));
end solve;
