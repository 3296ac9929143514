"""Which load cases and limits decide a design."""

import math
from collections.abc import Sequence

from surgelang.output.cases import LoadCase
from surgelang.output.limits import LimitRow, tightest_of_each

MOST_CASES = 12  # that are plotted


def governing(cases: Sequence[LoadCase]) -> list[LoadCase]:
    """The load cases with a limit that binds or is missed, or with an overall extreme. Else those nearest a limit."""
    ran = [case for case in cases if case.has_run]
    bound = [case for case in ran if any(each.standing for each in case.constraints)]
    # An overall extreme mostly comes from nearly the same worst case as that plant's binding limit.
    chosen = bound + [case for case in ran if case.decisive and all(case.instance != x.instance for x in bound)]
    chosen = chosen or one_of_each([case for case, limit in tightest_limits(ran) if not limit.asserted], [])
    return [case for case in ran if case in chosen]


def tightest_limits(cases: Sequence[LoadCase], once: bool = False) -> list[tuple[LoadCase, LimitRow]]:
    """Each limit in the load case where its margin is least and, unless `once`, wherever it binds or is missed."""
    groups: dict[str, list[tuple[LoadCase, LimitRow]]] = {}
    for case in cases:
        for limit in tightest_of_each(case.limits):
            groups.setdefault(case.local(limit.words), []).append((case, limit))
    return [
        x
        for group in groups.values()
        for x in group
        if (x[1].standing and not once) or x is min(group, key=lambda x: x[1].margin)
    ]


def one_of_each(cases: Sequence[LoadCase], shown: Sequence[LoadCase]) -> list[LoadCase]:
    """For each plant that is not among those shown, its worst case with the least margin."""
    plants = dict.fromkeys(case.instance for case in cases if all(case.instance != x.instance for x in shown))
    return [min((case for case in cases if case.instance == plant), key=_least_margin) for plant in plants]


def _least_margin(case: LoadCase) -> float:
    return min((limit.margin for limit in case.constraints), default=math.inf)


def tightest(cases: Sequence[LoadCase]) -> list[LoadCase]:
    """Those with the least margins, if they are too many to plot."""
    ranked = sorted(cases, key=_least_margin)
    return [case for case in cases if case in ranked[:MOST_CASES]]
