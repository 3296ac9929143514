within Surge.Functions;
function orificeDrop "The exact inverse of orificeFlow"
  input Units.Discharge Q;
  input Real forwardArea(unit = "m2") "Effective area for a positive flow";
  input Real reverseArea(unit = "m2") "Effective area for a negative flow";
  output Units.Head drop;
protected
  Real y;
algorithm
  y := Q/((if Q >= 0 then forwardArea else reverseArea)*sqrt(2*g*rounding));
  drop := rounding*y*sqrt(sqrt(1 + y^4));
  annotation(inverse(Q = orificeFlow(drop, forwardArea, reverseArea)));
end orificeDrop;
