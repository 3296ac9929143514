within Surge.Orifices;
package Coefficients "Discharge coefficients of orifices and mouthpieces, on the area of the exit"
  constant Units.Factor thinPlate = 0.61 "A sharp edge; measurements lie between 0.60 and 0.64";
  constant Units.Factor cylindrical = 0.82 "A tube outside the wall, at least 1.5 diameters long";
  constant Units.Factor divergent = 0.97 "A mouthpiece that narrows and widens again with the jet";
  constant Units.Factor borda = 0.5324 "A tube that reaches into the vessel, as Weisbach measured it";
end Coefficients;
