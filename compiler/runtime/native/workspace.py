"""The memory that Python and the driver share: one record with the model's layout and the state of a run.

Its arrays have fixed capacities, so that the driver allocates nothing. Memory that a small model leaves untouched costs
nothing. A model that does not fit goes to IDAS.
"""

from enum import IntEnum

import numpy as np

MOST_UNKNOWNS = 250  # states and unknowns of loops
MOST_ORDER = 5
MOST_VALUES, MOST_NONZEROS = 6_001, 24_001  # in any other vector, and in all the outputs of a function
_VECTOR, _LIST, _SPARSE = MOST_UNKNOWNS + 1, MOST_VALUES, MOST_NONZEROS

# The columns of a stored step. Its backward differences follow, a row of all unknowns for each order.
END, ANCHOR, WIDTH, ORDER, EVENT, DIFFERENCES = range(6)
# The columns of a stored event. What is held after it follows.
INSTANT, IS_TIMED, HELD = range(3)
# The traits of an assertion.
WARNING, MOMENTARY, STRICT, HAS_NUMBERS = 1, 2, 4, 8


class Status(IntEnum):
    DONE = 0
    GO_ON = 1  # the driver has returned only to let Ctrl-C through
    FULL = 2  # a store needs more room
    NO_START = 3  # the parameters or the start need the search and the messages that Python has
    REFUSED = 4  # IDAS must take this run


class Stage(IntEnum):
    BIND = 0
    BEGIN = 1
    INTEGRATE = 2
    EVENT = 3


def _fields(kind: type, names: str, shape: int | tuple[int, ...] = ()) -> list[tuple]:
    return [(name, kind, shape) for name in names.split()]


# A function whose outputs are residuals, and then the nonzeros of their Jacobian.
SYSTEM = np.dtype(
    [
        *_fields(np.int64, "function size nonzeros stage_count"),
        *_fields(np.int64, "stage_ends", _VECTOR),
        *_fields(np.int64, "rows columns", _SPARSE),
    ]
)

# A matrix, and its LU factors as lists of their nonzeros.
MATRIX = np.dtype(
    [
        *_fields(np.int64, "size lower_end upper_end"),
        *_fields(np.float64, "least_pivot"),
        *_fields(np.uint64, "order", _VECTOR),
        *_fields(np.float64, "scales inverse_pivots", _VECTOR),
        *_fields(np.float64, "entries", (MOST_UNKNOWNS, MOST_UNKNOWNS)),
        *_fields(np.uint64, "rows columns", MOST_UNKNOWNS**2),
        *_fields(np.float64, "values", MOST_UNKNOWNS**2),
    ]
)

_MODEL = [
    *_fields(np.int64, "tables"),  # their address stands first, where the model's functions look for it
    # The addresses of the program's functions.
    *_fields(np.int64, "bind facts static guess first_point constants equations monitor events assertions signals"),
    *[(name, SYSTEM) for name in ("start_loops", "loops", "jacobian")],
    *_fields(np.int64, "states unknowns parameter_count held_count quantity_count"),
    *_fields(np.int64, "bound_count structural_count static_count start_quantities surplus_count"),
    *_fields(np.int64, "initial first_round changing_count previous_count reinit_count termination_count"),
    *_fields(np.int64, "instant_count tied_count assertion_count"),
    # The monitor's values are relations, assertions, other values that are followed, phases and tables' arguments.
    *_fields(np.int64, "relations_end margins_end followed_end phases_end total"),
    *_fields(np.int64, "bound changing previous reinits tied kinds traits static_traits first_row row_counts", _LIST),
    # With delays, only the states are under error control.
    *_fields(np.int64, "controlled tap_count live_count feedback_count operand_count"),
    *_fields(np.int64, "live sources", _LIST),
    *_fields(np.float64, "structural", _LIST),
    *_fields(np.float64, "tolerance"),
]

_RUN = [
    *_fields(np.int64, "stage lenient is_timed order equal_steps smooth_steps has_past"),
    *_fields(np.float64, "start stop next_instant resolution longest_step step wanted_step factored_for past_time"),
    # The stores, which Python owns: their addresses, and how many rows they have room for and hold.
    *_fields(np.int64, "steps step_room step_count event_store event_room event_count"),
    *_fields(np.float64, "given held hoisted changes", _LIST),
    *_fields(np.float64, "point trial probe nominal weights history correction change residual", _VECTOR),
    *_fields(np.float64, "differences", (MOST_ORDER + 3, MOST_UNKNOWNS)),
    *_fields(np.float64, "rescaling", (MOST_ORDER + 1, MOST_ORDER + 1)),
    *_fields(np.float64, "slopes output other_output third_output", _SPARSE),
    # The monitor's values: one step back, at the step's two ends, and during a search.
    *_fields(np.float64, "past before after left right probed nearness", _LIST),
    *_fields(np.float64, "violated_at", _LIST),  # NaN for an assertion that has held
    *_fields(np.float64, "fired_at", (_LIST, 2)),  # the last two crossings of each relation
    *_fields(np.int64, "terminated minima", _LIST),
    # The past of the delays' operands, and the live taps at the times of the grid on either side.
    *_fields(np.int64, "recorded recorded_count"),
    *_fields(np.float64, "spacing"),
    *_fields(np.float64, "lags earlier_taps later_taps", _LIST),
    ("matrix", MATRIX),
]

WORKSPACE = np.dtype(_MODEL + _RUN)
