within Surge.Controls;
model Outflow "A flow that a signal draws from the waterway; a negative one feeds it"
  Modelica.Blocks.Interfaces.RealInput signal "The flow in m3/s";
  Node inlet;
  Units.Discharge Q "Flow";
equation
  Q = signal;
  inlet.Q = Q;
  annotation(__surgelang(summary = {"Q", "inlet.H"}, required = {"inlet"}, symbol = "outflow",
    offers = {{"bottom", -1e60, "inlet"}, {"top", 1e60, "inlet"}, {"longTable", 1, "inlet"}}));
end Outflow;
