within Surge.Valves;
model Gate "A gate valve in a round pipe; the opening is the lift over the diameter"
  extends Interfaces.Valve;
equation
  flowArea = area*Functions.valveArea(opening,
    {0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1}, {97.8, 17, 5.52, 2.06, 0.81, 0.26, 0.07, 0});
  annotation(Documentation(info = "<html>
    The loss at each opening is from Weisbach's table. Source: the hydraulics textbook.
    </html>"));
end Gate;
