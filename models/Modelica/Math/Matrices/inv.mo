within Modelica.Math.Matrices;
function inv "The inverse of a matrix"
  input Real A[:, size(A, 1)];
  output Real invA[size(A, 1), size(A, 2)];
algorithm
  invA := solve2(A, identity(size(A, 1)));
end inv;
