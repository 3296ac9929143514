"""`python rumoca_summary.py FILE SOLVER TOLERANCE INTERVAL` does the job of `surgelang simulate FILE --json`."""

import json
import sys
from pathlib import Path
from typing import Any

Setting = tuple[str, float, float]  # solver, tolerance, output interval


def load(file: str) -> Any:
    import rumoca  # here, so that the jobs can be imported without it

    return rumoca.Session().load(file, model=Path(file).stem)


def configuration(solver: str, tolerance: float) -> Any:
    import rumoca

    return rumoca.SimConfig(solver=solver, rtol=tolerance, atol=tolerance)


def summary(model: Any, solver: str, tolerance: float, interval: float) -> str:
    run = model.simulate((0, 600), dt=interval, config=configuration(solver, tolerance))
    times, variables = run.time, {}
    for name in run.names:
        values = run[name]
        high, low = values.argmax(), values.argmin()
        variables[name] = {
            "initial": values[0],
            "final": values[-1],
            "max": values[high],
            "t_max": times[high],
            "min": values[low],
            "t_min": times[low],
        }
    return json.dumps({"variables": variables})


if __name__ == "__main__":
    print(summary(load(sys.argv[1]), sys.argv[2], float(sys.argv[3]), float(sys.argv[4])))
