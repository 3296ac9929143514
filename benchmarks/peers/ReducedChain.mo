// Chain.mo reduced by hand to two arrays of states, which leaves a compiler no connections to resolve.
model ReducedChain
  constant Real g = 9.80665;
  parameter Integer n = 10;
  parameter Real resistance = 0.0125^2*400/8^2/(sqrt(8/3.141592653589793)/2)^(4/3);
  Real Q[n](each start = 5, each fixed = true);
  Real level[n](start = {100 - i*resistance*5^2 for i in 1:n}, each fixed = true);
equation
  der(Q[1]) = g*8/400*(100 - level[1] - resistance*Q[1]*noEvent(abs(Q[1])));
  for i in 2:n loop
    der(Q[i]) = g*8/400*(level[i - 1] - level[i] - resistance*Q[i]*noEvent(abs(Q[i])));
  end for;
  for i in 1:n - 1 loop
    der(level[i]) = (Q[i] - Q[i + 1])/30;
  end for;
  der(level[n]) = (Q[n] - (if time < 10 then 5 - 0.5*time else 0))/30;
end ReducedChain;
