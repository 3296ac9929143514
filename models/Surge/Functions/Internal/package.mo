within Surge.Functions;
package Internal "What the library needs for its own components; it may change in any release"
end Internal;
