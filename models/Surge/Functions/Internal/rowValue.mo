within Surge.Functions.Internal;
function rowValue "The entry of a column in the last row whose key x has reached, or else in the first row"
  input Real x;
  input Real keys[:] "In order";
  input Real column[size(keys, 1)];
  output Real y;
algorithm
  y := column[1];
  for i in 2:size(keys, 1) loop
    if x >= keys[i] then
      y := column[i];
    end if;
  end for;
  annotation(__surgelang(onData = "rowValue"));
end rowValue;
