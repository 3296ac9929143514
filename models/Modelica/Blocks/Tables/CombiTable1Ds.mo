within Modelica.Blocks.Tables;
block CombiTable1Ds "Looks up one input in each chosen column of a table"
  extends Surge.Internal.Table(final xs = table[:, 1]);
  final parameter Integer nout = size(columns, 1);
  final parameter Real u_min = xs[1];
  final parameter Real u_max = xs[end];
  Modelica.Blocks.Interfaces.RealInput u;
  Modelica.Blocks.Interfaces.RealOutput y[nout];
equation
  curves.x = fill(u, nout);
  curves.key = curves.x;
  y = curves.y;
end CombiTable1Ds;
