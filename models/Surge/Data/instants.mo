within Surge.Data;
function instants "The time column of a CSV or xlsx file; dates and clock times count from its first row"
  input String file "Path, from the folder of the model file that names it";
  input String name = "" "Heading, without its unit, if it is not obvious which column holds the time";
  input String sheet = "" "Sheet of a workbook, if several hold a table";
  output Units.Time times[:] "One instant for each row";
external "builtin" times = readTimes(file, name, sheet);
end instants;
