within Surge;
model Tank "An open shaft of constant area"
  extends Interfaces.Shaft;
equation
  base.H = level;
end Tank;
