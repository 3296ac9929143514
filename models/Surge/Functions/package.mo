within Surge;
package Functions "Laws rounded off at zero flow or depth, so that their slopes stay finite and above zero"
  constant Units.Head rounding = 1e-4 "Head below which a square root becomes a straight line";
end Functions;
