model InclinedUTube "A U-tube whose legs slope at 30 and 60 degrees, so that their water surfaces are wider"
  extends UTube(
    left(area = bore/sin(leftSlope), initialLevel = push*sin(leftSlope)),
    right(area = bore/sin(rightSlope), initialLevel = -push*sin(rightSlope)));
  parameter Real leftSlope(unit = "rad") = Surge.pi/6 "From the horizontal";
  parameter Real rightSlope(unit = "rad") = Surge.pi/3 "From the horizontal";
  annotation(experiment(StopTime = 10));
end InclinedUTube;
