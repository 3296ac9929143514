within Surge.Functions.Internal;
function stretchEnd "Where a time table has its next step, or else its end"
  input Units.Time t;
  input Units.Time times[:];
  input Real values[size(times, 1)];
  output Real point[2] "The instant, and the value just before it";
protected
  Real steps[size(times, 1)] = repeats(times);
  Real passed;
algorithm
  if steps[end] > 0 then
    passed := rowValue(t, times, steps);
    point := {rowValue(passed, steps, times), rowValue(passed, steps, values)};
  else
    point := {times[end], values[end]};
  end if;
end stretchEnd;
