within Surge.Losses;
model Local "A loss of K velocity heads"
  extends Icons.Throttle;
  extends Interfaces.TwoEnded;
  parameter Units.Section area "Section in which the velocity is taken";
  parameter Units.LossFactor K "Loss from inlet to outlet, in velocity heads";
  parameter Units.LossFactor KReverse = K "Loss from outlet to inlet, in velocity heads";
  Units.Head headLoss "Head lost, with the sign of Q";
protected
  parameter Real opening(unit = "m2") = area/sqrt(max(K, KReverse) + 1e-8);
equation
  headLoss = inlet.H - outlet.H;
  // A trace of loss always remains, so that the law can be solved for the flow.
  Q = Functions.orificeFlow(headLoss, area/sqrt(K + 1e-8), area/sqrt(KReverse + 1e-8));
  annotation(Documentation(info = "<html>
    headLoss = K*v^2/(2*g), where v = Q/area.
    </html>"),
    __surgelang(summary = {"headLoss"}, passes = {"gate", "column"},
    offers = {{"exitLoss", "K", "outlet"}, {"opening", "opening", "inlet"}, {"opening", "opening", "outlet"}}));
end Local;
