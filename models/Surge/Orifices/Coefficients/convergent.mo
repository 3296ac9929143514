within Surge.Orifices.Coefficients;
function convergent "A narrowing cone, after d'Aubuisson and Castel; best at 13.4 degrees"
  input Real angle(unit = "deg") "Full angle of the cone in degrees; measured from 0 to 49";
  output Real Cd;
algorithm
  Cd := Functions.interpolate(angle,
    {0, 1.6, 3.167, 4.167, 5.433, 7.867, 8.967, 10.333, 12.067, 13.4, 14.467, 16.6, 19.467, 20, 23, 29.967, 40.333, 48.833},
    {0.829, 0.866, 0.895, 0.912, 0.924, 0.929, 0.934, 0.938, 0.942, 0.946, 0.941, 0.938, 0.924, 0.918, 0.913, 0.896, 0.869, 0.847});
end convergent;
