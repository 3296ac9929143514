// The plant of examples/basics/DifferentialTank.mo for rumoca: solved for the derivatives, with the steady start given.
model Storage
  Real level(start = 94.26, fixed = true);
end Storage;

model DifferentialTank
  constant Real g = 9.80665;
  parameter Real portArea = 1;
  Real Q(start = 20, fixed = true);
  Storage riser, chamber;
  Real drop, a, b, portFlow, spill;
equation
  drop = riser.level - chamber.level;
  a = noEvent(max(riser.level - 115.17, 0));
  b = noEvent(max(chamber.level - 115.17, 0));
  // Both square roots are rounded over 0.1 mm, as in the library.
  portFlow = portArea*sqrt(2*g)*drop/sqrt(sqrt(drop^2 + 1e-8));
  spill = 1.838*7.1*(a - b)/sqrt(sqrt((a - b)^2 + 1e-8))*noEvent(max(a, b) + min(a, b)/2);
  der(Q) = g*8/4000*(100 - riser.level - 5.74*Q*noEvent(abs(Q))/400);
  der(riser.level) = (Q - portFlow - spill)/4;
  der(chamber.level) = (portFlow + spill)/28.8;
end DifferentialTank;
