within Surge.Functions;
function radians "An angle in radians; the library's parameters take degrees"
  input Real degrees "Angle in degrees";
  output Real angle;
algorithm
  angle := degrees*pi/180;
end radians;
