within Modelica;
package Blocks "Signals and tables"
  package Interfaces "Connectors for signals"
    connector RealInput = input Real;
    connector RealOutput = output Real;
    connector IntegerInput = input Integer;
    connector IntegerOutput = output Integer;
    connector BooleanInput = input Boolean;
    connector BooleanOutput = output Boolean;
  end Interfaces;
end Blocks;
