within Surge.Functions;
function shapeVolume "Volume above levels[1] where the area is linear between points and keeps its end values"
  input Units.Level level;
  input Units.Level levels[:];
  input Real areas[size(levels, 1)](each unit = "m2");
  output Units.Volume volume;
protected
  Integer n = size(levels, 1);
  Real height, depth, slope;
algorithm
  if Internal.isData(levels, areas) then
    depth := level - Internal.rowValue(level, levels, levels);
    slope := if level < levels[1] then 0 else Internal.rowValue(level, levels, Internal.rowSlopes(levels, areas));
    volume := Internal.rowValue(level, levels, Internal.rowVolumes(levels, areas))
      + depth*(Internal.rowValue(level, levels, areas) + slope*depth/2);
  else
    volume := if level < levels[1] then areas[1]*(level - levels[1]) else 0;
    for i in 1:n - 1 loop
      height := levels[i + 1] - levels[i];
      if level >= levels[i + 1] then
        volume := volume + height*(areas[i] + areas[i + 1])/2;
      elseif level >= levels[i] then
        depth := level - levels[i];
        volume := volume + depth*(areas[i] + (areas[i + 1] - areas[i])*depth/(2*height));
      end if;
    end for;
    if level >= levels[n] then
      volume := volume + areas[n]*(level - levels[n]);
    end if;
  end if;
  annotation(inverse(level = shapeLevel(volume, levels, areas)));
end shapeVolume;
