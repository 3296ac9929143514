within Surge.Formulas.Internal;
function share "A part load as a share of the full load"
  input Units.Discharge partDischarge;
  input Units.Discharge discharge;
  output Real n(unit = "1");
algorithm
  assert(partDischarge >= 0, "partDischarge must not be negative");
  assert(partDischarge <= discharge, "partDischarge must not be more than discharge");
  n := partDischarge/discharge;
end share;
