within Surge.Channels;
type Law = enumeration(
  manning "Roughness is Manning's n, in s/m^(1/3)",
  kutter "Roughness is Kutter's n, in s/m^(1/3)",
  bazin "Roughness is Bazin's gamma, in m^(1/2)",
  chezy "Roughness is Chezy's C itself, in m^(1/2)/s") "The friction laws of an open channel";
