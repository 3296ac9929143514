within Surge.Functions;
function orificeFlow "area*sqrt(2g*drop) with the sign of the drop, linear below 0.1 mm"
  input Units.Head drop;
  input Real forwardArea(unit = "m2") "Effective area for a positive drop";
  input Real reverseArea(unit = "m2") "Effective area for a negative drop";
  output Units.Discharge Q;
protected
  Real x;
algorithm
  x := drop/rounding;
  Q := (if drop >= 0 then forwardArea else reverseArea)*sqrt(2*g*rounding)*x*sqrt(sqrt(2/(1 + sqrt(1 + 4*x^4))));
  annotation(inverse(drop = orificeDrop(Q, forwardArea, reverseArea)));
end orificeFlow;
