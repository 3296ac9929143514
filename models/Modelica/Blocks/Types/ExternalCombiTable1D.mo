within Modelica.Blocks.Types;
record ExternalCombiTable1D "A table for Tables.Internal.getTable1DValue, as the friction components use it"
  String tableName;
  String fileName;
  Real table[:, :];
  Integer columns[:];
  Smoothness smoothness;
  Extrapolation extrapolation = Extrapolation.LastTwoPoints;
  Boolean verboseRead = true;
  String delimiter = ",";
  Integer nHeaderLines = 0;
end ExternalCombiTable1D;
