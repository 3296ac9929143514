partial model Works "Utsumi's differential tank: a riser and a tank apart, joined by a short tunnel and a spill channel"
  // The paper gives the two lengths, the link's losses and the plans and depths of riser and tank.
  // The rest is assumed. Levels are measured from the lowest siphon's crest.
  Surge.Tunnel tunnel(length = 4000, area = 32, friction(n = 0.014), K = 1);
  Surge.Riser riser(area = Surge.pi*10^2, floor = -18.5, rim = 8);
  replaceable Surge.Tunnel link(length = 50, area = 6, friction(n = 0.014), K = 1.5)
    constrainedby Surge.Interfaces.TwoEnded;
  Surge.Overflow channel(crest = 4, width = 15);
  Surge.ShapedTank tank(levels = {-7, 7}, areas = {1100, 1600}) "Six-sided, within 65 m by 27.6 m";
  Surge.Outflow turbine(times = {0, 0}, flows = {80, 0});
equation
  connect(tunnel.outlet, riser.base);
  connect(riser.base, link.inlet);
  connect(link.outlet, tank.base);
  connect(riser.top, channel.inlet);
  connect(channel.outlet, tank.top);
  connect(riser.base, turbine.inlet);
end Works;
