within Surge.Functions.Internal;
function rowVolumes "The volume below each level of a shape"
  input Real levels[:];
  input Real areas[size(levels, 1)];
  output Real volumes[size(levels, 1)];
algorithm
  volumes := runningSum(cat(1, {0}, (levels[2:end] - levels[1:end - 1]).*(areas[1:end - 1] + areas[2:end])/2));
end rowVolumes;
