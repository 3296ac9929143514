within Surge.Losses;
model Elbow "A sharp change of direction, after Weisbach"
  extends Local(final K = 0.9457*sine^2 + 2.047*sine^4, final KReverse = K);
  parameter Real angle(unit = "deg", min = 0, max = 140) "Angle through which the flow turns, in degrees";
protected
  parameter Real sine = sin(Functions.radians(angle)/2);
  annotation(Documentation(info = "<html>
    K = 0.9457*sin(angle/2)^2 + 2.047*sin(angle/2)^4. Source: the hydraulics textbook.
    </html>"));
end Elbow;
