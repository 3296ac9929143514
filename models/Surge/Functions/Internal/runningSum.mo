within Surge.Functions.Internal;
function runningSum "For each term, the sum of the terms up to it"
  input Real terms[:];
  output Real sums[size(terms, 1)];
algorithm
  sums := terms;
  for i in 2:size(terms, 1) loop
    sums[i] := sums[i - 1] + terms[i];
  end for;
  annotation(__surgelang(onData = "runningSum"));
end runningSum;
