within Surge.Valves;
model Butterfly "A butterfly valve; the opening is 1 - turn/90, and wide open it loses as much as at 5 degrees"
  extends Interfaces.Valve;
protected
  constant Real turns[14] = {70, 65, 60, 55, 50, 45, 40, 35, 30, 25, 20, 15, 10, 5};
equation
  flowArea = area*Functions.valveArea(opening, {1 - turns[i]/90 for i in 1:14},
    {751, 256, 118, 58.8, 32.6, 18.7, 10.8, 6.22, 3.91, 2.51, 1.54, 0.9, 0.52, 0.24});
  annotation(Documentation(info = "<html>
    The loss at each opening is from Weisbach's table. Source: the hydraulics textbook.
    </html>"));
end Butterfly;
