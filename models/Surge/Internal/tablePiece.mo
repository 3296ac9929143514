within Surge.Internal;
function tablePiece "The piece of a time table that begins at or before an instant"
  input Real t;
  input Real times[:];
  input Boolean periodic;
  output Real piece[2] "An instant inside it, and its end";
protected
  Real period = times[end] - times[1];
  Real now = t + 1e-13*(1 + abs(t)) "An event may fall a rounding error short of its row";
  Real cycles = if periodic and period > 0 then period*floor((now - times[1])/period) else 0;
  Real next = if now - cycles < times[1] then times[1] else cycles
    + Surge.Functions.Internal.rowValue(now - cycles, times, cat(1, times[2:end], {none}));
algorithm
  piece := {(now + min(next, now + 1))/2, next};
end tablePiece;
