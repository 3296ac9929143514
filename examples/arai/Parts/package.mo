package Parts "What Arai's layouts share. His lengths are in shaku, and levels are measured from the lake"
  constant Real shaku(unit = "m") = 10/33;
  constant Real fullLoad(unit = "m3/s") = 2340*(10/33)^3 "2340 cubic shaku a second";
end Parts;
