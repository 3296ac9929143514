model LengthenedTunnels "Formula 8: each tunnel is lengthened by the water that stands in the shafts at its ends"
  model Lengthening "Inertia without friction"
    extends Surge.Interfaces.TwoEnded;
    input Real lengthOverArea(unit = "m-1");
  equation
    lengthOverArea/Surge.g*der(Q) = inlet.H - outlet.H;
  end Lengthening;

  extends Storm;
  Lengthening extra[2](
    lengthOverArea = {shaft[i].level/shaft[i].area + shaft[i + 1].level/shaft[i + 1].area for i in 1:2})
    "The floors are at level 0, so a level is a depth";
equation
  for i in 1:2 loop
    connect(tunnel[i].outlet, extra[i].inlet);
    connect(extra[i].outlet, shaft[i + 1].base);
  end for;
  annotation(experiment(StopTime = 500));
end LengthenedTunnels;
