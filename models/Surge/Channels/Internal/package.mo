within Surge.Channels;
package Internal "Parts that the channels share; not for use in plants"
  constant Units.Length film = 1e-4 "Depth below which a channel counts as dry";
end Internal;
