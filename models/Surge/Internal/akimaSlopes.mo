within Surge.Internal;
function akimaSlopes "The slope at each row, after Akima (1970)"
  input Real chords[:] "The slope from each row to the next; the last is not used";
  input Boolean modified "Weigh the size of the chords too, so that a flat part stays flat";
  output Real slopes[size(chords, 1)];
protected
  Integer n = size(chords, 1);
  Real d[size(chords, 1) + 3] = cat(1, {3*chords[1] - 2*chords[2], 2*chords[1] - chords[2]}, chords[1:n - 1],
    {2*chords[n - 1] - chords[n - 2], 3*chords[n - 1] - 2*chords[n - 2]});
  Real w[size(chords, 1) + 2] = abs(d[2:end] - d[1:end - 1]) + (if modified then 0.5 else 0)*abs(d[2:end] + d[1:end - 1]);
algorithm
  slopes := {if w[i] + w[i + 2] > 0 then (w[i + 2]*d[i + 1] + w[i]*d[i + 2])/(w[i] + w[i + 2])
    else (d[i + 1] + d[i + 2])/2 for i in 1:n};
end akimaSlopes;
