within Surge.Interfaces;
partial model FlowTable "A flow that is linear between points and held beyond them; a repeated time is a step"
  extends Icons.Flow;
  parameter Units.Time times[:] "Instants, in order" annotation(Evaluate = true);
  parameter Units.Discharge flows[:] "Flow at each instant; the run starts steady"
    annotation(Evaluate = true);
  Units.Discharge Q "Flow";
protected
  parameter Real longTable = if size(times, 1) > 100 then 1 else 0 "1 if its corners are too many for a RampWatch";
  Schedule table(final times = times, final values = flows);
equation
  assert(size(flows, 1) == size(times, 1), "times and flows must have the same number of entries");
  Q = table.value;
  annotation(__surgelang(summary = {"Q"}));
end FlowTable;
