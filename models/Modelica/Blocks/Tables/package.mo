within Modelica.Blocks;
package Tables "Signals that are looked up in a table"
end Tables;
