within Surge;
model Reservoir "A lake or river whose level does not move"
  parameter Units.Level level "Water level";
  Node outlet;
equation
  outlet.H = level;
  annotation(__surgelang(required = {"outlet"}, symbol = "reservoir", level = "level",
    offers = {{"surface", 1, "outlet"}, {"top", "level", "outlet"}, {"bottom", "level", "outlet"}, {"lake", "level", "outlet"}}));
end Reservoir;
