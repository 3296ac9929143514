within Surge.Channels.Internal;
function uniformVelocity "Velocity of uniform flow, over the root of the slope"
  input Units.Head depth "Taken as a film's if less";
  input Units.Head bottomWidth;
  input Real sideSlope;
  input Law law;
  input Real roughness;
  input Real slope "Of the bed; only Kutter's law looks at it";
  output Units.Velocity v;
protected
  Real wet = max(depth, film);
  Real radius = wetArea(wet, bottomWidth, sideSlope)/(bottomWidth + 2*wet*sqrt(1 + sideSlope^2));
  Real C;
algorithm
  C := if law == Law.manning then radius^(1/6)/roughness
    elseif law == Law.kutter then Friction.kutterCoefficient(roughness, radius, max(abs(slope), 1e-6))
    elseif law == Law.bazin then Friction.bazinCoefficient(roughness, radius)
    else roughness;
  v := C*sqrt(radius);
end uniformVelocity;
