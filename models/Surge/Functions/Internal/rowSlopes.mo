within Surge.Functions.Internal;
function rowSlopes "The slope of a table from each row to the next; 0 at a step, and from the last row"
  input Real xs[:] "In order";
  input Real ys[size(xs, 1)];
  output Real slopes[size(xs, 1)];
algorithm
  slopes := cat(1, {if xs[i + 1] > xs[i] then (ys[i + 1] - ys[i])/(xs[i + 1] - xs[i]) else 0
    for i in 1:size(xs, 1) - 1}, {0});
  annotation(__surgelang(onData = "rowSlopes"));
end rowSlopes;
