within Surge;
package Weirs "Sharp-crested weirs and notches, free or drowned"
end Weirs;
