within Surge.Data;
model HydrographInflow "A flow fed into the waterway by a table in a file"
  extends Hydrograph;
  extends Inflow(
    final times = instants(file, timeColumn, sheet), final flows = column(file, flowColumn, "m3/s", sheet));
end HydrographInflow;
