within Modelica.Blocks.Tables;
package Internal "Table look-up as a function"
  function getTable1DValue
    input Types.ExternalCombiTable1D tableID;
    input Integer icol;
    input Real u;
    output Real y;
  algorithm
    assert(tableID.fileName == "NoName", "a table on file is not supported");
    assert(tableID.extrapolation <> Types.Extrapolation.NoExtrapolation
      or u >= tableID.table[1, 1] and u <= tableID.table[end, 1], "a table is asked for a value outside it");
    y := Surge.Internal.tableValue(u, u, tableID.table[:, 1], tableID.table[:, tableID.columns[icol]],
      tableID.smoothness, tableID.extrapolation);
  end getTable1DValue;

  function getTable1DValueNoDer = getTable1DValue;
  function getTable1DValueNoDer2 = getTable1DValue;
end Internal;
