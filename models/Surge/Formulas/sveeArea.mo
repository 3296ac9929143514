within Surge.Formulas;
function sveeArea "Svee's least area for an air cushion that is stable at constant power"
  input Units.Area thomaArea "Thoma's area for an open tank in the same place";
  input Units.Head airPressure "Absolute pressure of the air in the steady state, as a head of water";
  input Units.Length airHeight "Volume of the air over the area of the water surface";
  input Real exponent = 1.4 "Polytropic exponent of the air; 1.4 is on the safe side";
  output Units.Area area "Area at which small swings neither grow nor die away";
algorithm
  assert(airHeight > 0, "airHeight must be above zero");
  area := thomaArea*(1 + exponent*airPressure/airHeight);
end sveeArea;
