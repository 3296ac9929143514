within Surge.Channels.Internal;
function wetArea "Area of a trapezoid; negative below the bed"
  input Units.Head depth;
  input Units.Head bottomWidth;
  input Real sideSlope;
  output Real area(unit = "m2");
algorithm
  area := depth*(bottomWidth + sideSlope*max(depth, 0));
  annotation(inverse(depth = wetDepth(area, bottomWidth, sideSlope)));
end wetArea;
