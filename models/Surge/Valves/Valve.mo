within Surge.Valves;
model Valve "A valve or nozzle whose area is in proportion to its opening"
  extends Interfaces.Valve;
  parameter Units.Factor Cd = 1 "Discharge coefficient";
equation
  flowArea = Cd*area*opening;
end Valve;
