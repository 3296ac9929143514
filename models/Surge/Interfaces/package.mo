within Surge;
package Interfaces "Partial models to build components on"
end Interfaces;
