within Surge.Functions.Internal;
function dryLeak "A trace of flow that holds the head at an opening's edge, on a side that has no water surface"
  input Units.Head below "How far the head on that side is below the edge";
  input Real surface "1 if that side has a surface, which makes this needless";
  output Units.Discharge Q "Into that side";
protected
  constant Real conductance(unit = "m2/s") = 1e-7;
algorithm
  Q := (1 - surface)*conductance*max(below, 0);
end dryLeak;
