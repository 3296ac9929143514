within Surge.Internal;
block Curve "One column of a table, with the checks on it"
  import Modelica.Blocks.Types.{Extrapolation, Smoothness};
  parameter Real xs[:] annotation(Evaluate = true);
  parameter Real ys[size(xs, 1)] annotation(Evaluate = true);
  parameter Smoothness smoothness;
  parameter Extrapolation extrapolation;
  parameter Boolean warns;
  input Real x;
  input Real key "Chooses the piece";
  output Real y = tableValue(x, key, xs, ys, smoothness, extrapolation);
protected
  parameter Integer n = size(xs, 1);
  parameter Boolean ends = extrapolation == Extrapolation.NoExtrapolation;
equation
  for i in 1:(if Surge.Functions.Internal.inOrder(xs) then 0 else n - 1) loop
    assert(xs[i + 1] >= xs[i], "the first column must not decrease, but " + String(xs[i + 1]) + " follows " + String(xs[i]));
  end for;
  for i in 1:(if n > 1 and extrapolation <> Extrapolation.Periodic and (warns or ends) then 1 else 0) loop
    assert(abs(2*x - xs[1] - xs[n]) <= xs[n] - xs[1],
      "the table covers " + String(xs[1]) + " to " + String(xs[n]) + ", and is asked for a value outside that",
      if ends then AssertionLevel.error else AssertionLevel.warning);
  end for;
end Curve;
