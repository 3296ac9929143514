within Surge;
connector Node "A point where water passes from one component to another"
  Units.Head H "Piezometric head";
  flow Units.Discharge Q "Flow into the component";
end Node;
