"""The figures by which the sizing is tuned, each with what it is for.

Designs and scenarios lie in a unit cube, so a distance is a share of a range. A limit has a *size*, which is about what
its margin changes by, and a *tolerance*, by which a search may miss it (see `scales.py`).
"""


class Runs:
    """The runs of the load cases. Their cost is counted in stored values, so that no result depends on a clock."""

    followed_peaks = 3  # of each extreme, as limits of their own
    peak_band = 0.25  # of a signal's range: a peak that is lower by more is not followed
    same_peak = 0.005  # of the run: how far the step of a difference may move a peak
    most_load_changes = 8  # that cut a run into periods, each with a peak of its own
    runaway = 100  # times the cheapest run: a trial that costs more counts as failed
    least_allowance = 25_000_000  # values that any trial may store
    largest_kept = 2_000_000  # values: a larger run is made again when it is needed
    memory, least_entry = 20_000_000, 4000  # values of all remembered runs, and what each counts for at least
    remembered_points = 64
    work, fewest, most = 100_000_000, 300, 4000  # values for one sample of a box, and the bounds of its count


class Differences:
    """Steps of the derivatives by finite differences, and their comparison with exact ones."""

    central, one_sided = 1e-3, 3e-4
    on_a_grid = 2e-3  # one-sided too, but longer, since the peaks of waves ripple as they pass the grid
    of_damping = 1e-6  # eigenvalues carry no error of integration
    checks = (1e-3, 5e-5)  # a long step may miss a fast oscillation, and a short one drown in noise
    relative_gap, absolute_gap = 0.05, 0.01  # that a check allows: of the derivative, and of the limit's size


class Tolerances:
    millimetre = 1e-3  # the most by which a limit in metres may be missed
    relative = 1e-4  # of a limit's size
    least = 1e-6  # of its size, for a margin so large that a thousandth of its unit is mere rounding
    objective = 1e-5  # of its value
    of_waves = 3e-4  # of a limit's size: the noise of a search on a coarse grid. The verdict allows no more for that
    zero = 1e-9
    own_sizes, least_reach = 3, 1e-3  # a size counts a parameter's change by so many times its value, or this much
    safety = 0.05  # of a tolerance, kept in hand so that noise and rounding seldom carry a design across a limit
    feasible = 0.1  # of a tolerance: the shortfall that a search accepts
    binding = 3  # tolerances: a limit with less margin binds
    near = 0.05  # of a limit's size: a margin that may soon bind
    within_reach = 0.25  # of that size: a margin that a redesign may use up
    rescaling = 3  # a tolerance that would shrink by this factor is worth another descent
    rounding = 0.5  # of a tolerance, which the printed digits may use


class Descents:
    """SLSQP, on scaled objectives and margins."""

    penalty, penalty_growth = 30.0, 30  # on a missed limit, in objectives for each size
    restarts = 4
    progress = 0.99  # a restart must leave less than this share of the shortfall
    most_failures = 30  # trials that cannot be run, in one call
    long_line_search = 4  # trials: a sign that one-sided differences are too rough
    iterations, iterations_each = 30, 10  # the latter for each free parameter
    precision, precision_of_waves = 2e-6, 1e-4  # of the objective
    still, still_iterations = 1e-7, 3  # it is stuck if its unknowns move less than this in so many
    arrival, arrival_of_waves = 0.01, 0.05  # a descent that comes so near an earlier one's optimum ends there
    no_shortfall = 1e-6
    idle, far = 10, 1e6  # stands in for a branch that plays no part; and the largest margin that SLSQP is shown
    objective_sizes = (0.2, 20)  # the least and the greatest, in units of its steepest derivative
    most_branches = 27  # choices of peaks for one smooth branch of a limit


class Multipliers:
    """The first-order conditions at a design."""

    stationary, with_waves = 0.02, 0.1  # of the objective over a whole range: a slope that counts as none
    tied = 2e-4  # of the objective's size: a branch of it that is this near counts too
    on_bound = 1e-6
    normalising = 100  # the weight of the condition that the objective's multipliers add up to one
    sparing = 0.003  # the weight that picks the least multiplier of a limit, where several bind together
    no_saving = 1e-4


class Lines:
    """The search along one line."""

    safety = 4  # times the largest curvature nearby, which a function is taken to have at most
    jitter = 0.25  # of a spacing: uneven samples cannot all fall on the same phase of an oscillation
    split = 0.45  # where an interval is cut, for the same reason


class Designs:
    """The search of the whole box of designs."""

    samples_each, fewest_samples, most_samples = 6, 12, 48  # the first for each free parameter
    harder, harder_starts = 8, 8  # before a study is called infeasible: times as many samples, and more descents
    spare_starts = 20  # for each free parameter, in case the first guess cannot be run
    # A scan: its first points, how they may multiply, and its narrowest interval. One axis alone is the whole box.
    only_scan, one_of_several_scans = (24, 5, 1e-3), (6, 3, 0.04)
    gain = 2e-3  # of the objective: a design must be so much better to count as another optimum
    other = 0.01  # a design this far from another is not the same
    repeats = 8  # of the whole search, as new worst cases turn up
    fall_backs, retreat = 8, (0.01, 0.03, 0.1, 0.3, 1)  # designs to back away to from failures, and shares of the way
    most_nodes, on_step = 300, 1e-6  # of branch and bound
    envelope_samples, envelope_room = 6, 3  # for the range of an overall extreme: so many times its spread each way


class Scenarios:
    """The search for the worst values of the uncertain parameters."""

    scan, shortest_scan, quick_scan = 49, 9, 13  # points on all axes together, on one, and in a first look
    narrowest = 1e-5  # an interval of a scan
    first_count = 17  # points in which an axis's oscillations are counted
    fewest_levels, levels_per_turn = 3, 3  # samples along an axis: six for each oscillation
    samples_each, most_corners = 8, 64  # at least, for each uncertain parameter; and corners of the box
    slight = 0.005  # of a limit's size: with waves, a smaller doubt gets no warning
    too_coarse = 0.55  # of the wanted levels: fewer get a warning
    descents, scans = 8, 3  # for each limit: from its lowest samples, and rounds of scans through its worst
    first_step, difference = 0.3, 0.02  # of a descent, in spacings of the samples; and in such steps
    hopeless = 0.05  # a descent ends when a step gains less than this share of what it lacks to be the worst
    runs_each = 10  # of a descent, for each axis
    accuracy = 0.3  # of a tolerance, to which a worst margin is found
    # A margin that is far from zero is sought only to this share of itself.
    of_waves, of_assertions, in_a_first_look = 0.02, 0.5, 0.3
    noise, worse, critical = 0.02, 0.1, 0.2  # of a tolerance: no change, one worth keeping, one that needs a descent
    rounds, replacing_rounds = 12, 4  # of descents and searches in turn; in the first ones a worst case may move
    drift = 0.02  # a worst case that has moved no further is still the same one
    most_failures = 3  # scenarios that cannot be run, before the search backs away


class Verdicts:
    polishes = 3  # further descents, where the verdict's runs differ from the search's
    reserve = 0.3  # of a limit's tolerance, added each time that the verdict finds it missed
    aim = 0.2  # of the error that a run with waves promises: the verdict's runs try for this much on what is limited
    errors_in_hand = 1.3  # a design keeps so many times the error of such a run inside each limit
    needless = 3  # errors and tolerances: a binding limit with more margin is worth another descent
    elsewhere, beside = (0.38, 0.71, 0.0, 1.0), 0.06  # where a parameter's effect is tested; and how near its value
    effect = 0.3  # of a limit's tolerance
    loose_envelope = 200  # tolerances: more than the solvers and the rounding can differ by
    disagreement, of_waves = 2e-3, 1e-2  # of the objective, between the ends of two starts
    least_objective = 100  # tolerances: the size that an objective near zero counts as
    on_bound = 1e-5
    unsettled = 0.01  # of a signal's range: a final value so far from both extremes is a mere instant of a swing
