within Surge;
model Chamber "A tank that may stand empty"
  extends Interfaces.Hollow;
equation
  head = Functions.shapeLevel(stored, {floor, floor}, {slot, area});
  annotation(__surgelang(areas = "area"));
end Chamber;
