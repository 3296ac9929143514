within Surge.Machines;
function waterPower "Power of a flow that falls through a head"
  input Units.Discharge Q "Flow";
  input Units.Head head "Net head, after the losses on the way";
  output Units.Power power;
algorithm
  power := density*g*Q*head;
end waterPower;
