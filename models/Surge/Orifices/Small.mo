within Surge.Orifices;
model Small "An orifice or mouthpiece that is small beside its head"
  extends Port(Cd = Coefficients.thinPlate, final sill = centre);
  parameter Units.Level centre "Elevation of the centre of the opening";
  annotation(Documentation(info = "<html>
    Q = Cd*area*sqrt(2*g*drop), where a head below its centre counts as that of the centre. Source: the hydraulics
    textbook.
    </html>"));
end Small;
