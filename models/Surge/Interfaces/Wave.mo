within Surge.Interfaces;
block Wave "A pressure wave that runs one way along a pipe, in finite volumes that keep a front sharp without overshoot; add its start"
  parameter Integer segments(min = 2) "Number of volumes";
  parameter Units.Time travelTime(min = positive) "Time from end to end";
  input Units.Head entering "Height of the wave where it enters";
  input Units.Head losses[segments] "Height lost in each segment";
  output Units.Head leaving "Height of the wave where it leaves";
  Units.Head heights[segments](each nominal = 100) "Mean height in each segment";
protected
  Units.Head faces[segments + 1] "Height where each segment begins";
equation
  faces[1] = entering;
  for i in 1:segments - 1 loop
    if i == 1 then
      faces[2] = heights[1] + Functions.limitedSlope(2*(heights[1] - entering), heights[2] - heights[1])/2;
    else
      faces[i + 1] = heights[i] + Functions.limitedSlope(heights[i] - heights[i - 1], heights[i + 1] - heights[i])/2;
    end if;
  end for;
  // The last segment has no neighbour ahead; the slope of steady flow keeps that flow exact.
  faces[segments + 1] = heights[segments] - losses[segments]/2;
  leaving = faces[segments + 1];
  for i in 1:segments loop
    travelTime/segments*der(heights[i]) = faces[i] - faces[i + 1] - losses[i];
  end for;
end Wave;
