within Surge.Controls;
block Governor "A PI speed governor with a servomotor, for a turbine on an isolated load"
  extends Icons.Control;
  parameter Units.Factor gain "Change of opening for a unit error in speed";
  parameter Units.Time integralTime(min = positive) "Time in which the integral part repeats the proportional one";
  parameter Units.Time servoTime(min = positive) = 0.2 "Lag of the servomotor";
  parameter Units.Time closingTime(min = positive) = 10 "Least time from opening 1 to shut";
  parameter Units.Time openingTime(min = positive) = closingTime "Least time from shut to opening 1";
  Modelica.Blocks.Interfaces.RealInput speed "Speed over rated speed"
    annotation(Placement(transformation(extent = {{-110, -10}, {-90, 10}})));
  Modelica.Blocks.Interfaces.RealOutput opening(start = 0.5) "For the turbine's signal"
    annotation(Placement(transformation(extent = {{90, -10}, {110, 10}})));
protected
  Real integral "As an opening";
  Real asked = integral + gain*(1 - speed);
  Real allowed = min(max(asked, 0), 1);
initial equation
  speed = 1;
  integral = opening;
equation
  // The second term stops the integral from winding up while the gate rests on a stop.
  integralTime*der(integral) = gain*(1 - speed) + allowed - asked;
  der(opening) = min(max((allowed - opening)/servoTime, -1/closingTime), 1/openingTime);
  annotation(Documentation(info = "<html>
    The opening that it asks for is gain*(1 - speed) plus the integral of that over integralTime. The servomotor
    follows with a lag and a limited speed.
    </html>"),
    __surgelang(summary = {"opening"}, startHint = "the turbine must be isolated, and its load within its power"));
end Governor;
