within Surge.Machines;
package Internal "Parts of the machines, which may change without notice"
  constant Units.Time settlingTime = 2e-4 "The lag with which tabulated curves are read";
  constant Real steepness = 5 "Head for a unit of flow during that lag, over their rated values";
end Internal;
