within Surge.Losses;
model Exit "From a pipe into still water, which takes its whole velocity head; reversed, a square-edged entrance"
  extends Local(final K = 1, KReverse = 0.505);
  annotation(Documentation(info = "<html>
    K is 1. Source: the hydraulics textbook.
    </html>"),
    __surgelang(offers = {{"entrance", 1, "inlet"}, {"exitLoss", 1, "outlet"}}));
end Exit;
