within Surge;
package Machines "Turbines and pumps"
  constant Real density(unit = "kg/m3") = 1000 "Density of water";
end Machines;
