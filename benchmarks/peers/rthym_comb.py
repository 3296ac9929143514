"""FiftyPipes.mo in rthym-moc, which works in US units. Its own laws are given the figures that make them ours."""

import math
from typing import Any

from benchmarks.peers.comb import LAKE, NOZZLE, STOP, Comb, steady
from benchmarks.peers.headrace import G
from benchmarks.peers.numba_pipes import Extremes, Pipe

# Its gravity is 32.2 ft/s2. With this foot that is ours, and its other lengths follow.
FOOT = G / 32.2
INCH, GALLON_A_MINUTE = FOOT / 12, 0.002228 * FOOT**3
WATER_MODULUS, RIGID_SPEED = 319_000, 4860 * FOOT  # psi and m/s


def network(comb: Comb) -> Any:
    """Its solver, with the network in it."""
    import rthym_moc

    solver = rthym_moc.MOCSolver()

    def filled(record: Any, **fields: object) -> Any:
        for name, value in fields.items():
            setattr(record, name, value)
        return record

    def add_node(name: str, kind: str, head: float, **fields: float) -> None:
        solver.add_node(filled(rthym_moc.NodeInput(), id=name, type=kind, head=head / FOOT, **fields))

    def add_pipe(pipe: Pipe, start: str, end: str, flow: float) -> None:
        fields = _pipe_fields(pipe, flow)
        solver.add_pipe(filled(rthym_moc.PipeInput(), id=pipe.name, from_node=start, to_node=end, **fields))

    # With a design point, a valve's area is in proportion to its opening. It discharges at its `head`.
    design_flow = NOZZLE * math.sqrt(2 * G * LAKE) / GALLON_A_MINUTE
    valve = {"design_head": LAKE / FOOT, "design_flow": design_flow, "design_velocity": 0, "current_setting": 100}
    add_node("lake", "PressureBoundary", LAKE)
    for k, (trunk, branch, closure, fork, total, flow) in enumerate(zip(*comb, *steady(comb), strict=True)):
        add_node(f"fork{k}", "Junction", fork)
        add_node(f"v{k}", "Valve", 0, **valve)
        add_pipe(trunk, f"fork{k - 1}" if k else "lake", f"fork{k}", total)
        add_pipe(branch, f"fork{k}", f"v{k}", flow)
        if closure:
            solver.set_valve_schedule(f"v{k}", [(0, 100), (closure[0], 100), (closure[1], 0)])
    return solver


def extremes(solver: Any, step: float) -> Extremes:
    """Of the head at each valve. There is no unsteady friction."""
    heads = solver.run(STOP, step, usf_tau=step, k_bru=0)["node_head"]
    return {f"{name}.inlet.H": (h.max() * FOOT, h.min() * FOOT) for name, h in heads.items() if name.startswith("v")}


def _pipe_fields(pipe: Pipe, flow: float) -> dict[str, float]:
    """It keeps the Darcy factor that Hazen-Williams gives at the first flow. The wave speed comes from the wall."""
    inches, gallons, loss = pipe.diameter / INCH, flow / GALLON_A_MINUTE, pipe.resistance * flow**2
    return {
        "length": pipe.length / FOOT,
        "diameter": inches,
        "flow_gpm": gallons,
        "roughness": gallons * (10.44 * pipe.length / loss / inches**4.871) ** (1 / 1.852),
        "wall_thickness": 1,
        "poissons_ratio": 0,
        "youngs_modulus": WATER_MODULUS * inches / ((RIGID_SPEED / pipe.wave_speed) ** 2 - 1),
    }
