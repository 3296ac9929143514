within Surge.Friction;
model Measured "A loss known at one discharge, scaled by a power of the flow"
  extends Law;
  parameter Units.Head loss(min = 0) "Head lost at that discharge";
  parameter Units.Discharge discharge(min = positive) "Discharge at which the loss is known";
  parameter Real exponent(unit = "1", min = 1) = 2 "Power of the flow";
equation
  headLoss = loss*Functions.signedPower(Q/discharge, exponent);
  annotation(Documentation(info = "<html>
    headLoss = loss*(Q/discharge)^exponent, with the sign of the flow.
    </html>"));
end Measured;
