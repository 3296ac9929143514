within Surge.Channels.Internal;
function waveSpeed "Speed of a small wave, which is also the velocity of critical flow"
  input Units.Head depth "Taken as a film's if less";
  input Units.Head bottomWidth;
  input Real sideSlope;
  output Units.Velocity speed;
protected
  Units.Head wet = max(depth, film);
algorithm
  speed := sqrt(g*wetArea(wet, bottomWidth, sideSlope)/(bottomWidth + 2*sideSlope*wet));
end waveSpeed;
