within Surge.Losses;
model Entrance "From still water into a pipe; a reversed flow loses its whole velocity head"
  extends Local(final K = if bellMouth then 0.08 else 0.505, final KReverse = 1);
  parameter Boolean bellMouth = false "The entrance is rounded, not square-edged";
  annotation(Documentation(info = "<html>
    K is 0.505 for a square edge, and 0.08 for a bell mouth. Source: the hydraulics textbook.
    </html>"),
    __surgelang(offers = {{"entrance", 1, "outlet"}}));
end Entrance;
