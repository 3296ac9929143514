model Scheme "Two 210 MW pump-turbines under 430 m, between two surge tanks"
  import Surge.Conduits.ElasticPipe;
  import Surge.Friction.Darcy;
  parameter Real upperLevel(unit = "m") = 880;
  parameter Real lowerLevel(unit = "m") = 415;
  parameter Real shaftArea(unit = "m2") = 50;
  parameter Real upperChamber(unit = "m2") = 400;
  parameter Real lowerChamber(unit = "m2") = 400;
  parameter Real throttleArea(unit = "m2") = 7;
  parameter Real tailArea(unit = "m2") = 150;
  parameter Real fast(unit = "s") = 8 "First stroke";
  parameter Real knee = 0.4 "Share of the opening that is left after it";
  parameter Real slow(unit = "s") = 18 "Second stroke";
  parameter Real trip1(unit = "s") = 1;
  parameter Real trip2(unit = "s") = 1;
  parameter Real y0 = 0.92;
  parameter Boolean pumping = false;
  model Unit = Surge.Machines.TabulatedTurbine(ratedDischarge = 55, ratedHead = 430, ratedSpeed = 428.6, efficiency = 0.91,
    momentOfInertia = 9.5e5, runner = 350, draftArea = 5, gates = {0.1, 0.4, 0.7, 1},
    speeds = {{-1.4, -1.03, -0.96, -0.90, -0.6, 0, 0.6, 1, 1.09, 1.13, 1.12, 1.2, 1.5},
              {-1.4, -1.03, -0.96, -0.90, -0.6, 0, 0.6, 1, 1.17, 1.24, 1.20, 1.26, 1.55},
              {-1.4, -1.03, -0.96, -0.90, -0.6, 0, 0.6, 1, 1.23, 1.32, 1.26, 1.31, 1.6},
              {-1.4, -1.03, -0.96, -0.90, -0.6, 0, 0.6, 1, 1.27, 1.37, 1.30, 1.34, 1.62}},
    flows = {{-0.27, -0.14, -0.09, 0, 0.11, 0.15, 0.14, 0.11, 0.085, 0.055, 0, -0.05, -0.14},
             {-0.95, -0.52, -0.33, 0, 0.38, 0.54, 0.52, 0.44, 0.32, 0.16, 0, -0.17, -0.45},
             {-1.40, -0.76, -0.48, 0, 0.62, 0.88, 0.85, 0.74, 0.53, 0.25, 0, -0.25, -0.65},
             {-1.60, -0.86, -0.55, 0, 0.80, 1.15, 1.13, 1, 0.70, 0.33, 0, -0.30, -0.78}},
    torques = {{0.65, 0.34, 0.28, 0.22, 0.2, 0.24, 0.16, 0.06, 0.02, -0.03, -0.12, -0.2, -0.42},
               {1.45, 0.68, 0.50, 0.30, 0.6, 0.85, 0.66, 0.41, 0.17, -0.02, -0.2, -0.38, -0.8},
               {1.95, 0.92, 0.64, 0.35, 1.0, 1.38, 1.10, 0.74, 0.32, -0.01, -0.27, -0.5, -1.05},
               {2.20, 1.04, 0.72, 0.40, 1.3, 1.80, 1.45, 1, 0.45, 0, -0.3, -0.58, -1.2}});
  Surge.Reservoir upperLake(level = upperLevel) "Upper lake";
  ElasticPipe headrace(length = 2400, diameter = 6.2, waveSpeed = 1200, inletCrown = 845, outletCrown = 815, redeclare Darcy friction(f = 0.014)) "Headrace";
  Surge.Port throttle(area = throttleArea, Cd = 0.7, CdReverse = 0.9) "Upper throttle";
  Surge.ShapedTank upper(levels = {820, 838, 838, 844, 844, 886, 886, 910},
    areas = {shaftArea, shaftArea, lowerChamber, lowerChamber, shaftArea, shaftArea, upperChamber, upperChamber}) "Upper tank";
  ElasticPipe penstock(length = 720, diameter = 5, waveSpeed = 1200, chainages = {0, 60, 640, 720}, elevations = {815, 812, 354, 354}, redeclare Darcy friction(f = 0.011)) "Penstock";
  Surge.Pipe branch[2](each length = 72, each diameter = 3, redeclare each Darcy friction(f = 0.011)) "Branch";
  Unit unit1(pumping = pumping, tripTime = trip1, times = {trip1, trip1 + fast, trip1 + fast + slow}, openings = {y0, knee*y0, 0}) "Unit 1";
  Unit unit2(pumping = pumping, tripTime = trip2, times = {trip2, trip2 + fast, trip2 + fast + slow}, openings = {y0, knee*y0, 0}) "Unit 2";
  Surge.Pipe draft[2](each length = 120, each diameter = 4.4, redeclare each Darcy friction(f = 0.013)) "Draft tube";
  Surge.Port tailThrottle(area = 14, Cd = 0.8) "Tail throttle";
  Surge.Tank tail(area = tailArea, floor = 375, rim = 470) "Tail tank";
  ElasticPipe tailrace(length = 1200, diameter = 6.5, waveSpeed = 1000, inletCrown = 365, outletCrown = 405, redeclare Darcy friction(f = 0.014)) "Tailrace";
  Surge.Reservoir lowerLake(level = lowerLevel) "Lower lake";
equation
  connect(upperLake.outlet, headrace.inlet);
  connect(headrace.outlet, throttle.inlet);
  connect(throttle.outlet, upper.base);
  connect(headrace.outlet, penstock.inlet);
  for i in 1:2 loop
    connect(penstock.outlet, branch[i].inlet);
    connect(draft[i].outlet, tailrace.inlet);
  end for;
  connect(branch[1].outlet, unit1.inlet);
  connect(branch[2].outlet, unit2.inlet);
  connect(unit1.outlet, draft[1].inlet);
  connect(unit2.outlet, draft[2].inlet);
  connect(tailrace.inlet, tailThrottle.inlet);
  connect(tailThrottle.outlet, tail.base);
  connect(tailrace.outlet, lowerLake.outlet);
  annotation(experiment(StopTime = 300));
end Scheme;
