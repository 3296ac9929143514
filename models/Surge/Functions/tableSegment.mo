within Surge.Functions;
function tableSegment "The straight piece of a time table that begins at or before an instant"
  input Units.Time t;
  input Units.Time times[:];
  input Real values[size(times, 1)];
  output Real segment[4] "Its first instant, the value there, the last instant, the value there";
protected
  Integer n = size(times, 1);
algorithm
  segment := {t, values[1], times[1], values[1]};
  for i in 1:n - 1 loop
    if t >= times[i] then
      segment := {times[i], values[i], times[i + 1], values[i + 1]};
    end if;
  end for;
  if t >= times[n] then
    segment := {times[n], values[n], none, values[n]};
  end if;
end tableSegment;
