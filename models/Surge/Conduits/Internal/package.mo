within Surge.Conduits;
package Internal "Parts of the conduits, which may change without notice"
end Internal;
