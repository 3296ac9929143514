within Surge.Interfaces;
partial model TwoEnded "A component that water passes through without being stored"
  Node inlet
    annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
  Node outlet
    annotation(Placement(transformation(extent = {{90, -10}, {110, 10}})));
  Units.Discharge Q "Flow, from inlet to outlet";
equation
  inlet.Q = Q;
  outlet.Q = -Q;
  annotation(__surgelang(summary = {"Q"}, required = {"inlet", "outlet"}, symbol = "loss", passes = {"column"}));
end TwoEnded;
