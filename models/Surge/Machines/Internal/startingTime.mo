within Surge.Machines.Internal;
function startingTime "Moment of inertia times angular speed squared, over power"
  input Real momentOfInertia(unit = "kg.m2");
  input Real speed "In revolutions a minute";
  input Units.Power power;
  output Units.Time duration;
protected
  constant Units.Time minute = 60;
algorithm
  duration := momentOfInertia*(2*pi*speed/minute)^2/power;
end startingTime;
