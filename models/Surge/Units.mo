within Surge;
package Units "The quantities of the library, with their units and natural limits"
  type Level = Real(unit = "m") "An elevation, positive upward";
  type Head = Real(unit = "m") "A piezometric elevation, or a difference of two";
  type Length = Real(unit = "m", min = positive);
  type Area = Real(unit = "m2", min = positive);
  type Volume = Real(unit = "m3");
  type Discharge = Real(unit = "m3/s");
  type Velocity = Real(unit = "m/s");
  type Acceleration = Real(unit = "m/s2");
  type Time = Real(unit = "s");
  type Power = Real(unit = "W");
  type Factor = Real(unit = "1", min = positive) "A pure number above zero";
  type LossFactor = Real(unit = "1", min = 0) "A loss in velocity heads";
  constant Length metre = 1;
  constant Velocity metrePerSecond = 1;
end Units;
