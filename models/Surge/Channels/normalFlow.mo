within Surge.Channels;
function normalFlow "Flow that runs down a channel at an even depth"
  input Units.Head depth "Depth of the water";
  input Units.Head bottomWidth "Width of the bed";
  input Real sideSlope "Run of the banks for each metre of rise";
  input Law law "Friction law";
  input Real roughness "The law's coefficient";
  input Real slope "Fall of the bed over its length";
  output Units.Discharge Q;
protected
  Real wet = max(depth, Internal.film);
algorithm
  // Below a film's depth the flow is linear; below the bed a trace seeps back, so that every flow has one depth.
  Q := Internal.wetArea(wet, bottomWidth, sideSlope)*sqrt(slope)
    *Internal.uniformVelocity(wet, bottomWidth, sideSlope, law, roughness, slope)
    *(if depth >= 0 then depth else 1e-6*depth)/wet;
  annotation(inverse(depth = normalDepth(Q, bottomWidth, sideSlope, law, roughness, slope)));
end normalFlow;
