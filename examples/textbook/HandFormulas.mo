model HandFormulas "The hand calculations of examples 26 to 36"
  import F = Surge.Formulas;
  parameter Real L(unit = "m") = 4000 "Length of the tunnel";
  parameter Real a(unit = "m2") = 8 "Cross-section of the tunnel";
  parameter Real A(unit = "m2") = 32.8 "Area of the tank";
  parameter Real Q(unit = "m3/s") = 20 "Full load";
  parameter Real h(unit = "m") = 5.74 "Loss at full load";
  parameter Real throttle(unit = "m") = 20.4 "Loss in a port of 1 m2 at full load";
  parameter Real eta(unit = "1") = 1.05 "Vogt's allowance for the uneven velocity in the tunnel";

  // Example 26
  Real thoma(unit = "m2") = F.thomaArea(L, a, Q, h, netHead = 200 - h);
  Real thomaSecondPlant(unit = "m2") = F.thomaArea(2000, 40, 100, 0.905, netHead = 100 - 0.905);
  // Example 27
  Real period(unit = "s") = F.period(L, a, A);
  Real streck(unit = "s") = F.streckPeriod(L, a, A);
  Real extremes[5](each unit = "m") = {F.exactExtreme(L, a, A, Q, h, n) for n in 1:5};
  Real tenth(unit = "m") = F.prasilExtreme(L, a, A, Q, h, 10);
  Real hundredth(unit = "m") = F.prasilExtreme(L, a, A, Q, h, 100);
  // Examples 28 and 29, on another plant
  Real wideExtremes[3](each unit = "m") = {F.prasilExtreme(1164, 18.1, 600, 60, 2.538, n) for n in 1:3};
  Real widePeriod(unit = "s") = F.period(1164, 18.1, 600);
  Real wideStart(unit = "m") = F.sineDownsurge(1164, 18.1, 600, 60, 2.538);
  // Example 30
  Real tripVogt(unit = "m") = F.vogtUpsurge(L, a, A, Q, h);
  Real tripSchmitthenner(unit = "m") = F.schmitthennerUpsurge(L, a, A, Q, h);
  Real startAksenes(unit = "m") = F.aksenesDownsurge(L, a, A, Q, h);
  Real startBraun(unit = "m") = F.braunDownsurge(L, a, A, Q, h);
  Real halfStartSchmitthenner(unit = "m") = F.schmitthennerDownsurge(L, a, A, Q/2, h/4);
  Real halfStartAksenes(unit = "m") = F.aksenesDownsurge(L, a, A, Q/2, h/4);
  Real riseVogt(unit = "m") = F.vogtDownsurge(L, a, A, Q, h, partDischarge = Q/2);
  Real riseSchmitthenner(unit = "m") = F.schmitthennerDownsurge(L, a, A, Q, h, partDischarge = Q/2);
  Real riseJohnson(unit = "m") = F.johnsonDownsurge(L, a, A, Q, h, partDischarge = Q/2);
  // Example 31
  Real spill(unit = "m") = F.vogtSpillUpsurge(eta*L, a, A, Q, h, crest = 10, width = 4, C = 1.85);
  // Example 32
  Real galleryFlow(unit = "m3/s") = F.risingFlow(eta*L, a, 16, Q, h, height = 10);
  Real gallery(unit = "m") = F.galleryUpsurge(eta*L, a, 16, Q, h, galleryArea = 160, galleryFloor = 10);
  Real galleryVolume(unit = "m3") = F.upperChamberVolume(eta*L, a, Q, h, height = 14.52);
  // Example 33, which keeps the flow at the gallery's floor for that at the crest
  Real weirVolume(unit = "m3") =
    F.weirChamberVolume(eta*L, a, 16, Q, h, height = 14.52, crest = 12, crestFlow = galleryFlow);
  // Example 34
  Real throttledTrip(unit = "m") = F.throttledUpsurge(L, a, A, Q, h, throttle);
  Real throttledRise(unit = "m") = F.vogtThrottledDownsurge(L, a, A, Q, h, throttle, partDischarge = Q/2);
  Real balancedRise(unit = "m") = F.vogtBalancedDownsurge(L, a, A, Q, h, partDischarge = Q/2);
  Real balancedThrottle(unit = "m") = F.balancedThrottleLoss(Q, h, balancedRise, partDischarge = Q/2);
  // Example 35
  Real differentialAt15(unit = "m3") =
    F.differentialVolume(eta*L, a, A, Q, h, riserArea = 4, throttleLoss = throttle, height = 15, crest = 13.67);
  Real differentialAt16(unit = "m3") =
    F.differentialVolume(eta*L, a, A, Q, h, riserArea = 4, throttleLoss = throttle, height = 16, crest = 13.67);
  Real differentialRise(unit = "m") =
    F.vogtBalancedDownsurge(L, a, A, Q, h, partDischarge = Q/2, riserArea = 4);
  Real differentialThrottle(unit = "m") = F.balancedThrottleLoss(Q, h, differentialRise, partDischarge = Q/2);
  // Example 36
  Real upperVolume(unit = "m3") = F.upperChamberVolume(L, a, Q, h, height = 3);
  Real lowerVolume(unit = "m3") = F.lowerChamberVolume(L, a, Q, h, depth = h/4 + 5, partDischarge = Q/2);
  Real riserArea(unit = "m2") = F.thomaArea(L, a, Q, h, netHead = 193);
  Real ishii(unit = "m3") = Surge.Formulas.upperChamberVolume(31.37, Surge.pi/4*0.106^2, 0.0041, 0.097, 0.188)
    "The upper chamber of Ishii's rig";
  annotation(experiment(StopTime = 1));
end HandFormulas;
