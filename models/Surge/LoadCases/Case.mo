within Surge.LoadCases;
type Case = enumeration(trip, start, startThenTrip, tripThenStart) "The standard load cases";
