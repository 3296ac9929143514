within Surge.Functions.Internal;
function repeats "For each row, how often a key has been repeated up to it"
  input Real keys[:];
  output Real counts[size(keys, 1)];
algorithm
  counts := runningSum(cat(1, {0}, {if keys[i] > keys[i - 1] then 0 else 1 for i in 2:size(keys, 1)}));
  annotation(__surgelang(onData = "repeats"));
end repeats;
