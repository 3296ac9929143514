within Surge;
package Friction "Friction laws: choose one with redeclare in a Tunnel or Pipe"
end Friction;
