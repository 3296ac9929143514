within Surge;
package Controls "Flows that a signal drives, and a governor. Valves and turbines take a signal too, with driven = true"
end Controls;
