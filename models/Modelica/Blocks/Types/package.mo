within Modelica.Blocks;
package Types "The choices of the table blocks"
  type Smoothness = enumeration(LinearSegments, ContinuousDerivative, ConstantSegments,
    MonotoneContinuousDerivative1, MonotoneContinuousDerivative2, ModifiedContinuousDerivative);
  type Extrapolation = enumeration(HoldLastPoint, LastTwoPoints, Periodic, NoExtrapolation);
  type TimeEvents = enumeration(Always, AtDiscontinuities, NoTimeEvents);
end Types;
