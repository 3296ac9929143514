within Surge;
package Formulas "Hand formulas for instant load changes and quadratic losses, with heights measured from the lake"
  // The numbers in brackets are those of the textbook that docs/validation.md compares them with.
end Formulas;
