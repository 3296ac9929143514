within Surge.Formulas;
function vogtSpillUpsurge "Vogt's estimate of the upsurge after a trip in a tank that spills over a weir (843)"
  extends Internal.Plant;
  input Units.Head crest "Height of the crest above the lake";
  input Units.Length width "Length of the crest";
  input Real C = 1.84 "Weir coefficient in m^(1/2)/s";
  output Units.Head height "Rise above the lake";
protected
  Units.Discharge Q "In the tunnel, as the water reaches the crest";
  Units.Head braking "Head that slows the tunnel, by Vogt's weighting";
  Real arrest, share;
algorithm
  assert(width > 0, "width must be above zero");
  assert(C > 0, "C must be above zero");
  assert(crest >= 0, "crest must not be below the lake, or the tank would never stop spilling");
  height := exactExtreme(length, tunnelArea, tankArea, discharge, loss);
  if height > crest then
    Q := risingFlow(length, tunnelArea, tankArea, discharge, loss, crest);
    // Beyond this it gives too little depth over the crest, and without friction none.
    assert(crest <= 10*loss*(Q/discharge)^2, "crest is too high for this formula: at most ten times the loss there");
    braking := loss*(Q/discharge)^2 + 0.75*crest;
    // Vogt's 0.47*alpha*beta, times the loss at the crest.
    arrest := 0.47*C*width*Functions.signedPower(loss, 0.5)*length*Q^2/(g*tunnelArea*tankArea*discharge);
    share := 1 - (braking/(braking + arrest))^(3/4);
    height := crest + Functions.signedPower(Q*share/(C*width), 2/3);
  end if;
end vogtSpillUpsurge;
