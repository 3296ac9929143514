within Surge;
model VaryingReservoir "A lake, river or sea whose level follows a table"
  parameter Units.Time times[:] "Instants, in order" annotation(Evaluate = true);
  parameter Units.Level levels[:] "Water level at each instant, linear between them" annotation(Evaluate = true);
  Node outlet;
  Units.Level level "Water level";
protected
  Interfaces.Schedule table(final times = times, final values = levels);
equation
  assert(size(levels, 1) == size(times, 1), "times and levels must have the same number of entries");
  level = table.value;
  outlet.H = level;
  annotation(__surgelang(summary = {"level"}, required = {"outlet"}, symbol = "reservoir",
    offers = {{"surface", 1, "outlet"}, {"top", 1e60, "outlet"}}));
end VaryingReservoir;
