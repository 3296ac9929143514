"""What the runtime needs to choose a chart's states, and to know when to choose again."""

import casadi as ca

from surgelang.compiler.backend.values import Values
from surgelang.compiler.system import Chart


def normals(chart: Chart, values: Values) -> ca.SX:
    """The Jacobian of the constraints by the members."""
    involved = {variable for constraint in chart.constraints for variable in constraint.residual.variables}
    inputs = [*chart.members, *sorted(involved - set(chart.members))]
    actual = values[inputs]
    symbol = values.declare("member", inputs)
    residuals = values.evaluate([constraint.residual for constraint in chart.constraints])
    values[inputs] = actual
    return ca.densify(ca.Function("normals", [symbol], [ca.jacobian(residuals, symbol[: len(chart.members)])])(actual))


def fitness(chart: Chart, values: Values) -> ca.SX:
    """A margin that turns negative when the surface has tilted 35 degrees from the chart; at 90 it is singular."""
    size, free = len(chart.members), len(chart.states)
    projected = normals(chart, values) @ ca.reshape(values[chart.weights], size, size)
    return 0.5 - ca.sumsqr(ca.solve(projected[:, free:], projected[:, :free]))
