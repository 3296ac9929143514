within Surge;
package LoadCases "The load cases that every surge tank is designed for"
end LoadCases;
