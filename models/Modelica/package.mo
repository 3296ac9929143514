package Modelica "The most used names of the Modelica Standard Library, for machines that do not have it"
  package SIunits "The name of Units.SI before version 4"
    extends Units.SI;
  end SIunits;

  package Icons "Base classes that only draw an icon in other tools"
    partial model Example
    end Example;

    partial package Package
    end Package;

    partial package ExamplesPackage
    end ExamplesPackage;

    partial function Function
    end Function;

    partial record Record
    end Record;
  end Icons;
end Modelica;
