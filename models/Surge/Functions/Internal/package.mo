within Surge.Functions;
package Internal "What the library needs for long tables and check valves; it may change in any release"
end Internal;
