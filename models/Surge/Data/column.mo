within Surge.Data;
function column "The numbers in one column of a CSV or xlsx file"
  input String file "Path, from the folder of the model file that names it";
  input String name "Heading, without its unit; a|b tries a and then b, and * is the only column whose unit fits";
  input String unit "Unit to convert to, such as m3/s; a column that states none is taken to have it";
  input String sheet = "" "Sheet of a workbook, if several hold a table";
  output Real values[:] "One number for each row";
external "builtin" values = readColumn(file, name, unit, sheet);
end column;
