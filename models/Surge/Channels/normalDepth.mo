within Surge.Channels;
function normalDepth "Even depth at which a flow runs down a channel; the inverse of normalFlow"
  input Units.Discharge Q "Flow";
  input Units.Head bottomWidth "Width of the bed";
  input Real sideSlope "Run of the banks for each metre of rise";
  input Law law "Friction law";
  input Real roughness "The law's coefficient";
  input Real slope "Fall of the bed over its length";
  output Units.Head depth;
protected
  Real filmFlow = normalFlow(Internal.film, bottomWidth, sideSlope, law, roughness, slope);
  Real wanted = max(Q, filmFlow);
  Real trial = 1;
  Real carried, exponent;
algorithm
  // Newton's method on logarithms, in which the flow is nearly linear in the depth.
  for step in 1:5 loop
    carried := normalFlow(trial, bottomWidth, sideSlope, law, roughness, slope);
    exponent := log(normalFlow(1.0001*trial, bottomWidth, sideSlope, law, roughness, slope)/carried)/log(1.0001);
    trial := trial*(wanted/carried)^(1/exponent);
  end for;
  depth := if Q >= filmFlow then trial else Internal.film*(if Q >= 0 then Q else 1e6*Q)/filmFlow;
  annotation(inverse(Q = normalFlow(depth, bottomWidth, sideSlope, law, roughness, slope)));
end normalDepth;
