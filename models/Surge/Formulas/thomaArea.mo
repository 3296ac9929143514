within Surge.Formulas;
function thomaArea "Thoma's least area for a tank (813) or a riser (865) that is stable at constant power"
  input Units.Length length "Length of the tunnel, times its inertiaFactor";
  input Units.Area tunnelArea "Cross-section of the tunnel";
  input Units.Discharge discharge "Flow at full load";
  input Units.Head loss "Head lost in the tunnel at that flow, at the least roughness";
  input Units.Head netHead "Least head on the turbine: the gross head less the losses";
  input Units.Head penstockLoss = 0 "Head lost between the tank and the turbine at that flow";
  output Units.Area area "Area at which small swings neither grow nor die away";
algorithm
  assert(netHead > 2*(loss + penstockLoss), "netHead must be over twice the loss, or no tank is stable");
  area := Internal.inertiaVolume(length, tunnelArea, discharge, loss)/(2*(netHead - 2*penstockLoss));
end thomaArea;
