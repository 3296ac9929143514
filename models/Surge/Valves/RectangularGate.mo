within Surge.Valves;
model RectangularGate "A sluice in a rectangular duct; the opening is the share of the area left free"
  extends Interfaces.Valve;
equation
  flowArea = area*Functions.valveArea(opening,
    {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}, {193, 44.5, 17.8, 8.12, 4.02, 2.08, 0.95, 0.39, 0.09, 0});
  annotation(Documentation(info = "<html>
    The loss at each opening is from Weisbach's table. Source: the hydraulics textbook.
    </html>"));
end RectangularGate;
