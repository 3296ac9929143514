within Surge;
model Reservoir "A lake or river whose level does not move"
  extends Icons.Lake;
  parameter Units.Level level "Water level";
  Node outlet
    annotation(Placement(transformation(extent = {{90, -10}, {110, 10}})));
equation
  outlet.H = level;
  annotation(Documentation(info = "<html>
    The head at its outlet is its level, whatever the flow.
    </html>"),
    __surgelang(required = {"outlet"}, symbol = "reservoir", level = "level",
    offers = {{"surface", 1, "outlet"}, {"top", "level", "outlet"}, {"bottom", "level", "outlet"}, {"lake", "level", "outlet"}}));
end Reservoir;
