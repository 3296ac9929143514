within Surge.Friction;
function kutterCoefficient "Chezy's coefficient after Ganguillet and Kutter"
  input Real n "Roughness in s/m^(1/3)";
  input Real hydraulicRadius "In m";
  input Real slope "Slope of the energy line";
  output Real C "In m^(1/2)/s";
algorithm
  C := (23 + 0.00155/slope + 1/n)/(1 + (23 + 0.00155/slope)*n/sqrt(hydraulicRadius));
end kutterCoefficient;
