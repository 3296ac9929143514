within Surge;
model Inflow "A flow fed into the waterway by a table, such as a flood's"
  extends Interfaces.FlowTable;
  Node outlet;
equation
  outlet.Q = -Q;
  annotation(__surgelang(required = {"outlet"}, symbol = "inflow"));
end Inflow;
