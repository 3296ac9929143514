within Surge;
model Outflow "A flow drawn from the waterway by a table, such as a turbine's"
  extends Interfaces.FlowTable;
  Node inlet;
equation
  inlet.Q = Q;
  annotation(__surgelang(summary = {"Q", "inlet.H"}, required = {"inlet"}, symbol = "outflow"));
end Outflow;
