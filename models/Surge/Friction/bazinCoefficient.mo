within Surge.Friction;
function bazinCoefficient "Chezy's coefficient after Bazin's later formula"
  input Real gamma "Roughness in m^(1/2)";
  input Real hydraulicRadius "In m";
  output Real C "In m^(1/2)/s";
algorithm
  C := 87/(1 + gamma/sqrt(hydraulicRadius));
end bazinCoefficient;
