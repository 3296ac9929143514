within Modelica.Blocks.Tables;
block CombiTable1Dv "Looks up each of its inputs in its own column of a table"
  extends Surge.Internal.Table(final xs = table[:, 1]);
  final parameter Integer n = size(columns, 1);
  final parameter Real u_min = xs[1];
  final parameter Real u_max = xs[end];
  Modelica.Blocks.Interfaces.RealInput u[n];
  Modelica.Blocks.Interfaces.RealOutput y[n];
equation
  curves.x = u;
  curves.key = u;
  y = curves.y;
end CombiTable1Dv;
