within Surge.Controls;
model Throughflow "A flow that a signal passes from inlet to outlet"
  extends Interfaces.TwoEnded;
  Modelica.Blocks.Interfaces.RealInput signal "The flow in m3/s";
equation
  Q = signal;
  annotation(__surgelang(summary = {"Q", "inlet.H", "outlet.H"}, symbol = "turbine",
    offers = {{"top", 1e60, "outlet"}, {"longTable", 1, "inlet"}, {"longTable", 1, "outlet"}}));
end Throughflow;
