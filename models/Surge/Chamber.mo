within Surge;
model Chamber "A tank that may stand empty"
  extends Interfaces.Hollow;
equation
  head = Functions.shapeLevel(stored, {floor, floor}, {slot, area});
  annotation(Documentation(info = "<html>
    Above its floor it is a Tank. When it is empty, its level rests on the floor and the head at its base may be
    lower. Source: the surge tank textbook.
    </html>"),
    __surgelang(areas = "area"));
end Chamber;
