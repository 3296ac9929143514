within Surge;
package Conduits "Conduits beyond the rigid Tunnel and Pipe"
end Conduits;
