within Surge.Internal;
function tableRows "The number of rows, if the table is one that can be used"
  input Integer rows;
  input Boolean onFile;
  input Integer smoothness;
  output Integer count;
algorithm
  assert(not onFile, "tableOnFile is not supported: write table = [Surge.Data.column(...), Surge.Data.column(...)]");
  assert(smoothness <> 4 and smoothness <> 5,
    "the monotone splines are not supported: choose LinearSegments, ConstantSegments or one of Akima's splines");
  assert(rows > 0, "the table has no rows");
  count := rows;
end tableRows;
