within Surge.Functions;
package Internal "What the library needs for long tables; it may change in any release"
end Internal;
