within Surge;
package Orifices "Openings in a wall, free or drowned"
end Orifices;
