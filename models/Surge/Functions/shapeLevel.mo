within Surge.Functions;
function shapeLevel "The exact inverse of shapeVolume"
  input Units.Volume volume;
  input Units.Level levels[:];
  input Real areas[size(levels, 1)](each unit = "m2");
  output Units.Level level;
protected
  Integer n = size(levels, 1);
  Real height, slice, area, slope, volumes[n], rest = volume;
algorithm
  if Internal.isData(levels, areas) then
    volumes := Internal.rowVolumes(levels, areas);
    rest := volume - Internal.rowValue(volume, volumes, volumes);
    area := Internal.rowValue(volume, volumes, areas);
    slope := if volume < 0 then 0 else Internal.rowValue(volume, volumes, Internal.rowSlopes(levels, areas));
    level := Internal.rowValue(volume, volumes, levels) + 2*rest/(area + sqrt(area^2 + 2*rest*slope));
  else
    level := levels[1] + volume/areas[1];
    for i in 1:n - 1 loop
      height := levels[i + 1] - levels[i];
      slice := height*(areas[i] + areas[i + 1])/2;
      if rest >= 0 and rest < slice then
        level := levels[i] + 2*rest/(areas[i] + sqrt(areas[i]^2 + 2*rest*(areas[i + 1] - areas[i])/height));
      end if;
      rest := rest - slice;
    end for;
    if rest >= 0 then
      level := levels[n] + rest/areas[n];
    end if;
  end if;
  annotation(inverse(volume = shapeVolume(level, levels, areas)));
end shapeLevel;
