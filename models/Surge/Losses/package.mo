within Surge;
package Losses "Local losses; the forward direction is from inlet to outlet"
end Losses;
