within Surge.Functions.Internal;
function inOrder "Whether a column is data that never decreases, so that its rows need no assertion each; other tools say false"
  input Real keys[:];
  output Boolean result;
algorithm
  result := false;
  annotation(__surgelang(onData = "inOrder"));
end inOrder;
