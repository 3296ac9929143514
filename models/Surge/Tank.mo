within Surge;
model Tank "An open shaft of constant area"
  extends Interfaces.Shaft(final neglected = 1);
equation
  base.H = level;
  annotation(Documentation(info = "<html>
    area*der(level) is the inflow, and the head at its base is its level. The run fails if the level passes a given
    floor or rim. Source: the surge tank textbook.
    </html>"));
end Tank;
