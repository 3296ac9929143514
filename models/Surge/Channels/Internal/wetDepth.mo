within Surge.Channels.Internal;
function wetDepth "The exact inverse of wetArea"
  input Real area(unit = "m2");
  input Units.Head bottomWidth;
  input Real sideSlope;
  output Units.Head depth;
algorithm
  depth := 2*area/(bottomWidth + sqrt(bottomWidth^2 + 4*sideSlope*max(area, 0)));
  annotation(inverse(area = wetArea(depth, bottomWidth, sideSlope)));
end wetDepth;
