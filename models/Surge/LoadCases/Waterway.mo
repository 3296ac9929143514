within Surge.LoadCases;
partial model Waterway "What a load case sets; extend it, and pass these to the lake, the tunnels and the turbine"
  parameter Units.Level lakeLevel "For the Reservoir";
  parameter Real roughness "For the friction law: the study's smooth or its rough";
  parameter Units.Time times[:] "For the Outflow";
  parameter Units.Discharge flows[size(times, 1)] "For the Outflow";
end Waterway;
