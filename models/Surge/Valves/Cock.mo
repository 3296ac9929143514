within Surge.Valves;
model Cock "A plug cock in a round pipe, shut by a turn of 82 degrees; the opening is 1 - turn/82"
  extends Interfaces.Valve;
protected
  constant Real turns[14] = {65, 60, 55, 50, 45, 40, 35, 30, 25, 20, 15, 10, 5, 0};
equation
  flowArea = area*Functions.valveArea(opening, {1 - turns[i]/82 for i in 1:14},
    {486, 206, 106, 52.6, 31.2, 17.3, 9.68, 5.47, 3.1, 1.56, 0.75, 0.29, 0.05, 0});
  annotation(Documentation(info = "<html>
    The loss at each opening is from Weisbach's table. Source: the hydraulics textbook.
    </html>"));
end Cock;
