within Modelica.Math.Matrices;
function solve2 "X of A*X = B, by Gauss-Jordan elimination with partial pivoting"
  input Real A[:, size(A, 1)];
  input Real B[size(A, 1), :];
  output Real X[size(B, 1), size(B, 2)];
protected
  Integer n = size(A, 1);
  Real rows[size(A, 1), size(A, 1) + size(B, 2)] = cat(2, A, B);
  Real held[size(A, 1) + size(B, 2)];
algorithm
  for k in 1:n loop
    for i in k + 1:n loop
      held := rows[i, :];
      if abs(held[k]) > abs(rows[k, k]) then
        rows[i, :] := rows[k, :];
        rows[k, :] := held;
      end if;
    end for;
    assert(abs(rows[k, k]) > 0, "the matrix is singular");
    held := rows[k, :]/rows[k, k];
    for i in 1:n loop
      rows[i, :] := if i == k then held else rows[i, :] - rows[i, k]*held;
    end for;
  end for;
  X := rows[:, n + 1:end];
end solve2;
