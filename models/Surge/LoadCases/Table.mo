within Surge.LoadCases;
partial model Table "The four standard load cases, as values for an array of plants; a study extends it"
  parameter Units.Level highLake "Highest level of the lake";
  parameter Units.Level lowLake "Lowest level of the lake";
  parameter Real smooth = 0 "Least roughness, such as a Manning's n; by default a share from 0 to 1, for plants with several";
  parameter Real rough = 1 "Greatest roughness";
  parameter Units.Discharge fullFlow(min = positive) "Flow at full load";
  parameter Units.Discharge partFlow(min = 0) = fullFlow/2 "Flow from which a start goes to full load";
  parameter Units.Discharge restartFlow(min = 0) = fullFlow/2 "Flow that is taken up again after a trip";
  parameter Units.Time closingTime(min = 0) "Duration of a trip";
  parameter Units.Time openingTime(min = 0) "Duration of a start";
  parameter Units.Time longestWait(min = 0) = 400 "Between two load changes; at least one period of the oscillation";
  parameter Units.Time wait(uncertain = true, min = 0, max = longestWait) "Wait, from the end of one load change to the next";
  // Which lake and which roughness govern two load changes in a row depends on the plant, so the search tries them all.
  parameter Real startThenTripLake(uncertain = true, min = 0, max = 1) "Lake level, from 0 for the lowest to 1 for the highest";
  parameter Real startThenTripRoughness(uncertain = true, min = 0, max = 1) "Roughness, from 0 for smooth to 1 for rough";
  parameter Real tripThenStartLake(uncertain = true, min = 0, max = 1) "Lake level, from 0 for the lowest to 1 for the highest";
  parameter Real tripThenStartRoughness(uncertain = true, min = 0, max = 1) "Roughness, from 0 for smooth to 1 for rough";
  final parameter Units.Level caseLakes[Case] = {highLake, lowLake,
    lowLake + startThenTripLake*(highLake - lowLake), lowLake + tripThenStartLake*(highLake - lowLake)} "For the Reservoir";
  final parameter Real caseRoughnesses[Case] = {smooth, rough,
    smooth + startThenTripRoughness*(rough - smooth), smooth + tripThenStartRoughness*(rough - smooth)} "For the friction law";
  final parameter Units.Time caseTimes[Case, 4] = {
    {0, closingTime, closingTime, closingTime}, {0, openingTime, openingTime, openingTime},
    {0, openingTime, openingTime + wait, openingTime + wait + closingTime},
    {0, closingTime, closingTime + wait, closingTime + wait + openingTime}} "For the Outflow";
  final parameter Units.Discharge caseFlows[Case, 4] = {
    {fullFlow, 0, 0, 0}, {partFlow, fullFlow, fullFlow, fullFlow},
    {partFlow, fullFlow, fullFlow, 0}, {fullFlow, 0, 0, restartFlow}} "For the Outflow";
equation
  assert(highLake >= lowLake, "highLake must not be below lowLake");
  assert(rough >= smooth, "rough must not be below smooth");
  annotation(experiment(StopTime = closingTime + openingTime + 2*longestWait));
end Table;
