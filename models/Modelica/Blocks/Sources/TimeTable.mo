within Modelica.Blocks.Sources;
block TimeTable "A signal that follows a table in time, in straight lines"
  parameter Real table[:, 2] = fill(0.0, 0, 2) "Times and values; a repeated time is a step";
  parameter Real timeScale(min = 1e-15) = 1 "Seconds in one unit of the first column";
  parameter Real offset = 0 "Added to the output";
  parameter Real startTime(unit = "s") = 0 "Before it, the output equals the offset";
  parameter Real shiftTime(unit = "s") = startTime "Added to the times of the table";
  Modelica.Blocks.Interfaces.RealOutput y = source.y[1];
protected
  CombiTimeTable source(table = table, timeScale = timeScale, offset = {offset}, startTime = startTime,
    shiftTime = shiftTime);
end TimeTable;
