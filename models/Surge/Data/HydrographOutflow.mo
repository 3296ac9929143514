within Surge.Data;
model HydrographOutflow "A flow drawn from the waterway by a table in a file"
  extends Hydrograph;
  extends Outflow(
    final times = instants(file, timeColumn, sheet), final flows = column(file, flowColumn, "m3/s", sheet));
  annotation(Documentation(info = "<html>
    As Outflow. The file is read, and its units are converted, when the model is compiled.
    </html>"));
end HydrographOutflow;
