package ModelicaServices "What the Modelica Standard Library leaves to each tool"
end ModelicaServices;
