within Surge.Losses;
model Local "A loss of K velocity heads"
  extends Interfaces.TwoEnded;
  parameter Units.Area area "Section in which the velocity is taken";
  parameter Units.LossFactor K "Loss from inlet to outlet, in velocity heads";
  parameter Units.LossFactor KReverse = K "Loss from outlet to inlet, in velocity heads";
equation
  // A trace of loss always remains, so that the law can be solved for the flow.
  Q = Functions.orificeFlow(inlet.H - outlet.H, area/sqrt(K + 1e-8), area/sqrt(KReverse + 1e-8));
end Local;
