// The plant of examples/basics/Chain.mo for rumoca: the same components and connections, with the steady start given.
connector Node
  Real H;
  flow Real Q;
end Node;

model Reservoir
  parameter Real level = 100;
  Node outlet;
equation
  outlet.H = level;
end Reservoir;

model Tunnel
  constant Real g = 9.80665;
  parameter Real length = 400;
  parameter Real area = 8;
  parameter Real roughness = 0.0125;
  parameter Real hydraulicRadius = sqrt(area/3.141592653589793)/2;
  parameter Real resistance = roughness^2*length/(hydraulicRadius^(4/3)*area^2);
  Node inlet, outlet;
  Real Q(start = 5, fixed = true);
equation
  inlet.Q = Q;
  outlet.Q = -Q;
  length/(g*area)*der(Q) = inlet.H - outlet.H - resistance*Q*noEvent(abs(Q));
end Tunnel;

model Tank
  parameter Real area = 30;
  parameter Real initialLevel = 100;
  Node base;
  Real level(start = initialLevel, fixed = true);
equation
  base.H = level;
  area*der(level) = base.Q;
end Tank;

model Outflow
  Node inlet;
equation
  inlet.Q = if time < 10 then 5 - 0.5*time else 0;
end Outflow;

model Chain
  parameter Integer n = 10;
  parameter Real steadyLoss = 0.0125^2*400*(5/8)^2/(sqrt(8/3.141592653589793)/2)^(4/3);
  Reservoir lake;
  Tunnel reach[n];
  Tank shaft[n](initialLevel = {100 - i*steadyLoss for i in 1:n});
  Outflow turbine;
equation
  connect(lake.outlet, reach[1].inlet);
  for i in 1:n loop
    connect(reach[i].outlet, shaft[i].base);
  end for;
  for i in 2:n loop
    connect(shaft[i - 1].base, reach[i].inlet);
  end for;
  connect(shaft[n].base, turbine.inlet);
end Chain;
