within Surge.Conduits;
model DeadEnd "A wall that closes the end of a conduit"
  extends Icons.Wall;
  Node inlet
    annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
equation
  inlet.Q = 0;
  annotation(Documentation(info = "<html>
    Nothing flows through it. A conduit whose end is left unconnected behaves the same, but warns.
    </html>"),
    __surgelang(summary = {"inlet.H"}, required = {"inlet"}, symbol = "wall"));
end DeadEnd;
