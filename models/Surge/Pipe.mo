within Surge;
model Pipe "A circular Tunnel"
  extends Tunnel(final area = pi*diameter^2/4);
  parameter Units.Length diameter "Inner diameter";
end Pipe;
