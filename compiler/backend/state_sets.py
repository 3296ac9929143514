"""What the runtime needs for state reselection: the constraints' Jacobian, and when to select again."""

import casadi as ca

from surgelang.compiler.backend.values import SymbolicValues
from surgelang.compiler.system import DynamicStateSet


def normals(state_set: DynamicStateSet, values: SymbolicValues) -> ca.SX:
    """The Jacobian of the constraints by the members."""
    involved = {variable for constraint in state_set.constraints for variable in constraint.residual.variables}
    inputs = [*state_set.members, *sorted(involved - set(state_set.members))]
    actual = values[inputs]
    symbol = values.declare("member", inputs)
    residuals = values.evaluate([constraint.residual for constraint in state_set.constraints])
    values[inputs] = actual
    return ca.densify(
        ca.Function("normals", [symbol], [ca.jacobian(residuals, symbol[: len(state_set.members)])])(actual)
    )


def reselection_margin(state_set: DynamicStateSet, values: SymbolicValues) -> ca.SX:
    """A margin that turns negative when the constraint surface has tilted by 35 degrees; at 90 the set is singular."""
    size, free = len(state_set.members), len(state_set.states)
    projected = normals(state_set, values) @ ca.reshape(values[state_set.weights], size, size)
    return 0.5 - ca.sumsqr(ca.solve(projected[:, free:], projected[:, :free]))
