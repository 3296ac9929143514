within Surge.Functions.Internal;
function isData "Whether the compiler holds two columns as data, so that rowValue is fast; other tools say false"
  input Real keys[:];
  input Real column[:];
  output Boolean result;
algorithm
  result := false;
  annotation(__surgelang(onData = "isData"));
end isData;
