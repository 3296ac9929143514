within Surge.Formulas;
package Internal "What the formulas share; not for use in models"
end Internal;
