package Surge "Hydropower waterways and their surge tanks, in SI units; levels and heads are elevations"
  constant Units.Acceleration g = 9.80665 "Standard gravity";
  constant Real pi = 3.141592653589793;
  constant Units.Head vapour = -10 "Pressure head at which cold water boils, near sea level";
  constant Real none = 1e60 "An optional level that is not given: none for an upper one, -none for a lower one";
  constant Real positive = 1e-60 "As a min, rejects zero and below";
  annotation(Documentation(info = "<html>
    Connect the components at their nodes. A node has one piezometric head, and the flows into it add up to zero. A
    run starts from the steady state, unless a component says steady = false.
    </html>"));
end Surge;
