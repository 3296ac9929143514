within Surge.Formulas;
function galleryUpsurge "The exact upsurge after a trip in a shaft of tankArea that opens into a gallery (848, 849)"
  extends Internal.Plant;
  input Units.Area galleryArea "Area of the water surface above the gallery's floor";
  input Units.Head galleryFloor "Height of that floor above the lake";
  output Units.Head height "Rise above the lake";
protected
  Units.Head entry;
algorithm
  assert(galleryArea > 0, "galleryArea must be above zero");
  entry := max(galleryFloor, -loss);
  height := exactExtreme(length, tunnelArea, tankArea, discharge, loss);
  if height > entry then
    height := Internal.coast(entry, (risingFlow(length, tunnelArea, tankArea, discharge, loss, entry)/discharge)^2,
      frictionlessSurge(length, tunnelArea, galleryArea, discharge), loss);
  end if;
end galleryUpsurge;
