within Surge.Data;
partial model Source "Names the table that a component reads"
  parameter String file "CSV or xlsx file; the path starts at the folder of the model file that names it";
  parameter String sheet = "" "Sheet of a workbook, if several hold a table";
end Source;
