within Modelica.Blocks;
package Sources "Signals that follow a table in time"
end Sources;
