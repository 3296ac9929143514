within Surge.Functions;
function valveArea "1/sqrt(K) of a valve that is shut at opening 0, from a table of its losses"
  input Real opening;
  input Real openings[:] "Rising, and above 0";
  input Real losses[size(openings, 1)] "In velocity heads, at each opening";
  output Real share "Flow over area*sqrt(2g*drop)";
protected
  Real jets[size(openings, 1)];
  Real jet;
algorithm
  // K = (1/jet - 1)^2 has a pole at 0, but the jet's share of the pipe is nearly linear in the opening.
  for i in 1:size(openings, 1) loop
    jets[i] := 1/(1 + sqrt(losses[i]));
  end for;
  jet := if opening < openings[1] then jets[1]*opening/openings[1] else interpolate(opening, openings, jets);
  share := jet/max(1 - jet, 1e-3);
end valveArea;
