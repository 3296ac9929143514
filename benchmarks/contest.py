"""Times contenders in turn, and checks every answer that it times."""

import math
import signal
import time
from collections.abc import Callable, Iterable
from importlib.metadata import PackageNotFoundError, version
from statistics import median
from typing import Any, NamedTuple, TypeVar

ACCURACY = 1e-3  # m
PATIENCE = 400  # seconds for one run
TOLERANCES = (1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 3e-8, 1e-8, 1e-9)
Setting = TypeVar("Setting")


class Sample(NamedTuple):
    answer: Any
    seconds: float
    cpu: float
    megabytes: float = math.nan  # peak resident memory; known for whole processes only

    def scaled(self, factor: float) -> "Sample":
        return self._replace(seconds=self.seconds * factor, cpu=self.cpu * factor)


class Contender(NamedTuple):
    name: str
    run: Callable[[], Sample]
    error: Callable[[Any], float]  # of an answer, in metres
    setting: str = "defaults"
    accuracy: float = ACCURACY
    relative: bool = False  # the error is a share of what is allowed, and not in metres


class Figures(NamedTuple):
    """Medians, and the worst error. A contender with a fault has no figures."""

    name: str
    setting: str
    seconds: float = math.nan
    cpu: float = math.nan
    megabytes: float = math.nan
    error: float = math.nan
    relative: bool = False
    fault: str = ""


class Fault(Exception):
    """Why a contender gets no time."""


def error_text(error: float, relative: bool) -> str:
    return f"{error:.0%} of the allowance" if relative else f"{error * 1e3:.2f} mm"


def installed_version(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None


def if_installed(package: str, name: str, contender: Callable[[], Contender]) -> Contender:
    """The contender, or one called `name` that is skipped."""
    return contender() if installed_version(package) else without_time(name, f"skipped: {package} is not installed")


def without_time(name: str, reason: str) -> Contender:
    def run() -> Sample:
        raise Fault(reason)

    return Contender(name, run, lambda _: math.nan, setting="")


def timed(work: Callable[[], Any]) -> Sample:
    """One call in this process."""
    signal.signal(signal.SIGALRM, _time_out)
    signal.alarm(PATIENCE)
    try:
        wall, cpu = time.perf_counter(), time.process_time()
        return Sample(work(), time.perf_counter() - wall, time.process_time() - cpu)
    finally:
        signal.alarm(0)


def _time_out(*_: object) -> None:
    raise Fault(f"timed out after {PATIENCE} s")


def compete(contenders: list[Contender], rounds: int, warm_up: bool = True) -> list[Figures]:
    """A round runs each contender once, so that a slow spell of the machine falls on all alike."""
    attempts: list[list[Figures]] = [[] for _ in contenders]
    for _ in range(warm_up + rounds):
        for contender, own in zip(contenders, attempts, strict=True):
            if not (own and own[-1].fault):
                own.append(_attempt(contender))
    return [own[-1] if own[-1].fault else _medians(own[-rounds:]) for own in attempts]


def best_setting(ladders: Iterable[Iterable[Setting]], entrant: Callable[[Setting], Contender]) -> Setting:
    """Each ladder runs from loose to tight: take the first accurate setting of each, and of those the quickest.

    If none is accurate this is the last one tried, and the contest reports its fault.
    """
    accurate = []
    for ladder in ladders:
        for setting in ladder:
            if not (figures := _attempt(entrant(setting))).fault:
                accurate.append((figures.cpu, setting))
                break
    return min(accurate, key=lambda each: each[0])[1] if accurate else setting


def _attempt(contender: Contender) -> Figures:
    name, run, error_of, setting, accuracy, relative = contender
    try:
        answer, seconds, cpu, megabytes = run()
        error = error_of(answer)
    except Fault as fault:
        return Figures(name, setting, fault=str(fault))
    except Exception as failure:  # each tool has errors of its own
        return Figures(name, setting, fault=f"failed: {type(failure).__name__}: {str(failure)[:120]}")
    if not error <= accuracy:  # NaN fails too
        return Figures(name, setting, fault=f"off by {error_text(error, relative)}")
    return Figures(name, setting, seconds, cpu, megabytes, error, relative)


def _medians(attempts: list[Figures]) -> Figures:
    return attempts[0]._replace(
        seconds=median(each.seconds for each in attempts),
        cpu=median(each.cpu for each in attempts),
        megabytes=median(each.megabytes for each in attempts),
        error=max(each.error for each in attempts),
    )
