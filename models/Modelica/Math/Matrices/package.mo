within Modelica.Math;
package Matrices "Small systems of linear equations"
end Matrices;
