within Surge.Conduits;
function soundSpeed "Speed of a pressure wave in a round conduit whose wall is any of steel, concrete and rock together"
  input Units.Length diameter "Inner diameter";
  input Units.Head steel = 0 "Thickness of the steel";
  input Units.Head concrete = 0 "Thickness of a concrete lining without cracks; give 0 for a cracked one";
  input Real rockModulus(unit = "Pa") = 0 "Young's modulus of the rock, such as 2e10; 0 for a pipe in the open";
  output Units.Velocity speed;
protected
  constant Real water(unit = "Pa") = 2.19e9, ofSteel(unit = "Pa") = 2.07e11, ofConcrete(unit = "Pa") = 3e10;
  // The pressure that would stretch the wall by its own length: two thin rings, and a hole in rock with Poisson's ratio 0.25.
  Real stiffness(unit = "Pa") = 2*(ofSteel*steel + ofConcrete*concrete)/diameter + rockModulus/1.25;
algorithm
  assert(stiffness > 0, "soundSpeed needs a wall: give steel, concrete or rockModulus");
  speed := sqrt(1/(Machines.density*(1/water + 2/stiffness)));
end soundSpeed;
