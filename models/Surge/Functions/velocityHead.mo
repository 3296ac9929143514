within Surge.Functions;
function velocityHead "v*abs(v)/2g, linear below 0.01 mm/s"
  input Units.Velocity v;
  output Units.Head head;
protected
  constant Units.Velocity leastVelocity = 1e-5;
algorithm
  head := v*sqrt(v^2 + leastVelocity^2)/(2*g);
end velocityHead;
