within Modelica;
package Units "Quantities with their units"
end Units;
