within Surge.Losses;
model Exit "From a pipe into still water, which takes its whole velocity head; reversed, a square-edged entrance"
  extends Local(final K = 1, KReverse = 0.505);
end Exit;
