within Surge.Functions;
function velocityHead "v*abs(v)/2g, linear below 0.01 mm/s"
  input Units.Velocity v;
  output Units.Head head;
protected
  constant Units.Velocity creep = 1e-5;
algorithm
  head := v*sqrt(v^2 + creep^2)/(2*g);
end velocityHead;
