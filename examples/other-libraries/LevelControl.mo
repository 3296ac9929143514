model LevelControl "The standard library's PID controller holds a head pond's level when its inflow rises"
  Surge.Inflow river(times = {60, 120}, flows = {10, 16});
  Surge.Tank pond(area = 400, level(start = 100, fixed = true));
  Surge.Controls.Outflow turbine;
  Modelica.Blocks.Continuous.LimPID pid(controllerType = Modelica.Blocks.Types.SimpleController.PI,
    k = 8, Ti = 200, yMax = 0, yMin = -20, initType = Modelica.Blocks.Types.Init.InitialOutput, y_start = -10);
equation
  connect(river.outlet, pond.base);
  connect(pond.base, turbine.inlet);
  pid.u_s = 100;
  pid.u_m = pond.level;
  turbine.signal = -pid.y;
  annotation(experiment(StopTime = 900), __surgelang(summary = {"pond.level", "turbine.Q"}));
end LevelControl;
