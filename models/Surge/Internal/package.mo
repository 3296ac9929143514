within Surge;
package Internal "What the table blocks of the standard library are built on"
end Internal;
