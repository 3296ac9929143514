within Surge.Channels;
function jumpSlope "Least slope of a wide channel on which uniform flow is supercritical, so that a jump can form (357)"
  input Real C "Chezy's coefficient in m^(1/2)/s";
  input Real unevenness = 1 "Allowance on v^2 for the uneven velocity over the section, up to 1.1";
  output Real slope;
algorithm
  assert(C > 0, "C must be above zero");
  slope := g/(unevenness*C^2);
end jumpSlope;
