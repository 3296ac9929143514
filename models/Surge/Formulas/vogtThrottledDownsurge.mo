within Surge.Formulas;
function vogtThrottledDownsurge
  "Vogt's estimate of the downsurge in a tank behind a throttle after the load rises (856)"
  extends Internal.Plant;
  input Units.Head throttleLoss "Head lost in the throttle if the whole discharge flows out of the tank";
  input Units.Discharge partDischarge = 0 "Flow before the change";
  output Units.Head depth "Fall of the water below the lake; the head in the tunnel may be lower";
protected
  Real n, epsilon, gamma, c, shift, damping, frequency, decay;
algorithm
  assert(loss > 0, "loss must be above zero");
  assert(throttleLoss >= 0, "throttleLoss must not be negative");
  n := Internal.share(partDischarge, discharge);
  epsilon := 1/Internal.lossRatio(length, tunnelArea, tankArea, discharge, loss)^2;
  gamma := throttleLoss/loss;
  c := (1 + 2*epsilon*(1 + Functions.signedPower(gamma, 0.5)/(1 + gamma)))/(4*(1 + 4*epsilon));
  shift := c*(1 - n)^2*(gamma - 1);
  damping := 1 + n + gamma*(1 - n);
  assert(4*epsilon > damping^2, "the losses are too great for this formula, which needs a level that swings");
  frequency := sqrt(4*epsilon - damping^2);
  decay := exp(-damping/frequency*atan2(frequency, (1 - n)*(gamma - 2*c*(gamma - 1)) - (1 + n)));
  depth := loss*(1 + shift + (1 - n)*sqrt(epsilon - (shift + 1 - n^2)*(gamma - c*(gamma - 1)))*decay);
end vogtThrottledDownsurge;
