within Surge;
model Throughflow "A flow passed from inlet to outlet by a table, such as a turbine's between headrace and tailrace"
  extends Interfaces.FlowTable;
  Node inlet;
  Node outlet;
  Units.Head netHead "Head across it";
protected
  Interfaces.RampWatch ramps(final times = times, Q = Q, H = netHead);
equation
  inlet.Q = Q;
  outlet.Q = -Q;
  netHead = inlet.H - outlet.H;
  annotation(__surgelang(summary = {"Q", "inlet.H", "outlet.H"}, required = {"inlet", "outlet"}, symbol = "turbine",
    offers = {{"top", 1e60, "outlet"}, {"longTable", "longTable", "inlet"}, {"longTable", "longTable", "outlet"}}));
end Throughflow;
