package Parts "What Arai's layouts share. His lengths are in shaku, and levels are measured from the lake"
  constant Real shaku(unit = "m") = 10/33;
  constant Real cusec(unit = "m3/s") = (10/33)^3 "A cubic shaku a second";
  constant Real fullLoad(unit = "m3/s") = 2340*cusec;
end Parts;
