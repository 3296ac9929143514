within Surge;
model Tank "An open shaft of constant area"
  extends Interfaces.Shaft(final neglected = 1);
equation
  base.H = level;
end Tank;
