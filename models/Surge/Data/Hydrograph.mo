within Surge.Data;
partial model Hydrograph "Names a table of flows in time, and its two columns"
  extends Source;
  parameter String timeColumn = "" "Heading of the times, if it is not obvious";
  parameter String flowColumn = "flow|discharge|Q|*" "Heading of the flows; * is the only column in a unit of flow";
end Hydrograph;
