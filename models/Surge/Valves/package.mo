within Surge;
package Valves "Valves; opening 1 is wide open and 0 is shut"
end Valves;
