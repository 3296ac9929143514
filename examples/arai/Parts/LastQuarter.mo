within Parts;
model LastQuarter "A quarter of the load, thrown on when the tunnel's flow has passed its peak and is at its least"
  Surge.Node inlet;
  input Real acceleration(unit = "m3/s2") "Of the tunnel's flow";
  Boolean slowing(start = false, fixed = true);
  Boolean running(start = false, fixed = true);
  discrete Real startedAt(unit = "s", start = 0, fixed = true);
equation
  // The margin keeps rounding noise in the still water from counting as a peak.
  when acceleration < -1e-4 then
    slowing = true;
  end when;
  when pre(slowing) and not pre(running) and acceleration > 0 then
    running = true;
    startedAt = time;
  end when;
  inlet.Q = if pre(running) then fullLoad/4 else 0;
  annotation(__surgelang(summary = {"inlet.Q"}, required = {"inlet"}, symbol = "outflow"));
end LastQuarter;
