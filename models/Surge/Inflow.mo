within Surge;
model Inflow "A flow fed into the waterway by a table, such as a flood's"
  extends Interfaces.FlowTable;
  Node outlet;
protected
  Interfaces.RampWatch ramps(final times = times, Q = Q, H = outlet.H);
equation
  outlet.Q = -Q;
  annotation(__surgelang(required = {"outlet"}, symbol = "inflow",
    offers = {{"top", 1e60, "outlet"}, {"longTable", "longTable", "outlet"}}));
end Inflow;
