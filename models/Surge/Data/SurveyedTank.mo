within Surge.Data;
model SurveyedTank "A ShapedTank whose levels and areas are in a file, from the floor up or from the rim down"
  extends Source;
  parameter String levelColumn = "level|elevation" "Heading of the levels";
  parameter String areaColumn = "area|*" "Heading of the areas; * is the only column in a unit of area";
  extends ShapedTank(
    final levels = if upward then rowLevels else rowLevels[n:-1:1],
    final areas = if upward then rowAreas else rowAreas[n:-1:1]);
protected
  parameter Units.Level rowLevels[:] = column(file, levelColumn, "m", sheet);
  parameter Real rowAreas[:](each unit = "m2") = column(file, areaColumn, "m2", sheet);
  parameter Integer n = size(rowLevels, 1);
  parameter Boolean upward = rowLevels[1] <= rowLevels[n];
  annotation(Documentation(info = "<html>
    As ShapedTank. The file is read, and its units are converted, when the model is compiled.
    </html>"));
end SurveyedTank;
