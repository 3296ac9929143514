within Surge.Data;
model HydrographInflow "A flow fed into the waterway by a table in a file"
  extends Hydrograph;
  extends Inflow(
    final times = instants(file, timeColumn, sheet), final flows = column(file, flowColumn, "m3/s", sheet));
  annotation(Documentation(info = "<html>
    As Inflow. The file is read, and its units are converted, when the model is compiled.
    </html>"));
end HydrographInflow;
