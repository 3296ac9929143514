within Parts;
model Reach "A tunnel with Arai's friction: Manning's loss at full load, scaled by the flow to the power 1.85"
  extends Surge.Tunnel(area = 230*shaku^2,
    redeclare Surge.Friction.Measured friction(
      loss = n^2*length*(fullLoad/area)^2/hydraulicRadius^(4/3), discharge = fullLoad, exponent = 1.85));
  parameter Real n(min = 0) "Roughness in s/m^(1/3)";
end Reach;
