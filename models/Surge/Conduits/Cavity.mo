within Surge.Conduits;
model Cavity "A place where the water may part, so that its pressure stays at that of vapour"
  extends Icons.Bubble;
  parameter Units.Level elevation "Of the crown at this place";
  parameter Units.Head vapourPressure = vapour "Pressure head at which the water boils";
  parameter Units.Velocity waveSpeed(min = positive) = 1000 "Speed of sound in a rigid Tunnel or Pipe beside it";
  parameter Real columnArea(unit = "m2", min = 0) = 0 "Section of that column; surgelang finds it, other tools need it";
  parameter Real columnInertia(unit = "1/m", min = 0) = 0 "Its length over its section; likewise";
  Node base
    annotation(Placement(transformation(extent = {{-10, -110}, {10, -90}})));
  Units.Volume volume(start = 0, fixed = true, nominal = 1e-4) "Of the cavity";
  Boolean isOpen(start = false, fixed = true) "The water has parted";
protected
  parameter Units.Head boiling = elevation + vapourPressure;
  parameter Real surface = 0 "1 if a lake or a tank is at this junction";
  // A rigid column cannot be stopped at once. So the closed cavity yields as the column's water would, by
  // Joukowsky's law, for about the time that a wave takes there and back.
  parameter Real admittance(unit = "m2/s") = g*columnArea/waveSpeed;
  parameter Real fading(unit = "1/s") = if columnArea*columnInertia > 0 then waveSpeed/(2*columnArea*columnInertia) else 0;
  parameter Units.Head workingHead(fixed = false);
  Units.Head foot "Head from which the wave rises";
  discrete Real yielding(start = 1e-4, fixed = true) "Until the water has parted, only a trace, which defines the head";
initial equation
  workingHead = max(base.H, boiling + Units.metre);
  foot = base.H;
equation
  // Both thresholds lie just beyond where the cavity rests, or else rounding would decide them.
  isOpen = if pre(isOpen) then volume > -1e-12 else not initial() and base.H < boiling - 1e-6*Units.metre;
  // With pre, the opening is settled before it changes the head that has caused it.
  der(volume) = if pre(isOpen) then -base.Q else 0;
  0 = if pre(isOpen) then (base.H - boiling)/Units.metre
    else (base.Q - pre(yielding)*admittance*(base.H - foot))/(Units.metrePerSecond*Units.metre^2);
  der(foot) = fading*(base.H - foot);
  when not isOpen then
    yielding = 1;
    reinit(volume, 0);
    reinit(foot, workingHead);
  end when;

  // Checks
  assert(surface < 1 or base.H > boiling + 1e-3*Units.metre,
    "the lake or tank at this junction stands so far below it that the water boils: check the elevation");
  assert((if columnArea > 0 then 0 else volume) <= 0,
    "the water column parts, so the later peaks are rough, and as a rule too high: the cavity grows to "
    + String(volume, significantDigits = 2) + " m3", AssertionLevel.warning);
  assert(columnArea*volume <= 0, "the water column parts, and the cavity grows to " + String(volume, significantDigits = 2)
    + " m3. A rigid column has only the first wave of the collapse, and those that return may add "
    + String(2*(workingHead - boiling), significantDigits = 3) + " m; use a Conduits.ElasticPipe", AssertionLevel.warning);
  annotation(Documentation(info = "<html>
    While the cavity is open, the pressure is that of vapour, and its volume takes up the difference of the flows.
    This is the discrete vapour cavity model. Beside a rigid column, its collapse raises the head to that of the start
    plus waveSpeed/g times the column's velocity.
    </html>"),
    __surgelang(summary = {"volume", "base.H"}, required = {"base"},
    asks = {{"column", "columnArea", "base", "nearest"}, {"inertia", "columnInertia", "*", "max"}, {"surface", "surface", "base", "max"}}));
end Cavity;
