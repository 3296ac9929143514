within Surge.LoadCases;
partial model Standard "Four load cases of one plant, each at its governing lake level and roughness; a study extends it"
  replaceable model Plant = Waterway constrainedby Waterway "Redeclare it as your plant";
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
  parameter Units.Time wait(uncertain = true, min = 0, max = longestWait) "From the end of one load change to the next";
  // A smooth tunnel damps least. Only the downsurge of a single start is deepest in a rough one.
  Plant plant[Case](
    lakeLevel = {highLake, lowLake, highLake, lowLake},
    roughness = {smooth, rough, smooth, smooth},
    times = {{0, closingTime, closingTime, closingTime}, {0, openingTime, openingTime, openingTime},
      {0, openingTime, openingTime + wait, openingTime + wait + closingTime},
      {0, closingTime, closingTime + wait, closingTime + wait + openingTime}},
    flows = {{fullFlow, 0, 0, 0}, {partFlow, fullFlow, fullFlow, fullFlow},
      {partFlow, fullFlow, fullFlow, 0}, {fullFlow, 0, 0, restartFlow}}) "The load cases";
equation
  assert(highLake >= lowLake, "highLake must not be below lowLake");
  assert(rough >= smooth, "rough must not be below smooth");
  annotation(experiment(StopTime = closingTime + openingTime + 2*longestWait));
end Standard;
