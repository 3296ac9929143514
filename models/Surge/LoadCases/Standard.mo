within Surge.LoadCases;
partial model Standard "The Table of load cases, with an array of plants that takes its values; a study extends it"
  extends Table;
  replaceable model Plant = Waterway constrainedby Waterway "Redeclare it as your plant";
  Plant plant[Case](lakeLevel = caseLakes, roughness = caseRoughnesses, times = caseTimes, flows = caseFlows) "The load cases";
end Standard;
