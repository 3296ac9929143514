within Surge.Orifices;
model Small "An orifice or mouthpiece that is small beside its head"
  extends Port(Cd = Coefficients.thinPlate, final sill = centre);
  parameter Units.Level centre "Elevation of the centre of the opening";
end Small;
