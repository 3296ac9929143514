"""Seeded random plants from the whole library, and the same plants in other words, times and elevations.

`python tests/random_plants.py FIRST LAST` tries these seeds, and prints what fails.
"""

import math
import random
import re
import sys
import tempfile
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np

import surgelang

FRICTION = (
    *("Manning friction(n = 0.014)", "Darcy friction(f = 0.02)", "Chezy friction(C = 70)"),
    *("HazenWilliams friction(C = 120)", "Colebrook friction(roughness = 0.001)", "Kutter friction(n = 0.014)"),
)


class Plant:
    """Elevations are written from `z` and instants from `t0`. A junction is a list of connectors."""

    def __init__(self, seed):
        self.random, self.parts, self.junctions, self.storages = random.Random(seed), [], [], []
        self.is_modern = seed % 5 == 0  # its machines have rotating mass
        self.pick, self.stop = self.random.choice, self.random.choice([120, 300, 600])
        self.pick([self.power_station] * 3 + [self.pumping_station] * 2 + [self.basin])()

    def between(self, low, high):
        return float(f"{math.exp(self.random.uniform(math.log(low), math.log(high))):.4g}")

    def chance(self, share):
        return self.random.random() < share

    def junction(self, *connectors):
        self.junctions.append(list(connectors))
        return self.junctions[-1]

    def add(self, kind, arguments):
        name = f"c{len(self.parts)}"
        self.parts.append(f"Surge.{kind} {name}({arguments})")
        return name

    def link(self, start, kind, arguments, end=None):
        """Returns the junction at its outlet."""
        name, end = self.add(kind, arguments), self.junction() if end is None else end
        start.append(f"{name}.inlet")
        end.append(f"{name}.outlet")
        return end

    def storage(self, at, kind, arguments):
        """Returns the junction at its top."""
        self.storages.append(name := self.add(kind, arguments))
        at.append(f"{name}.base")
        return self.junction(f"{name}.top")

    def lake(self, level):
        return self.junction(self.add("Reservoir", f"level = z + ({level})") + ".outlet")

    def table(self, name, values, ramps=(4, 30)):
        """Each value is held for a while, and then ramps to the next."""
        times, column, time = [], [], self.pick([0, self.between(1, 20)])
        for before, after in zip(values, values[1:], strict=False):
            ramp = self.between(*ramps) if ramps else 0
            times += [time, time + ramp]
            column += [before, after]
            time += ramp + self.between(5, 80)
        instants = ", ".join(f"t0 + {each:.4g}" for each in times)
        return f"times = {{{instants}}}, {name} = {{{', '.join(f'{each:.4g}' for each in column)}}}"

    def conduit(self, start, length, area, elastic=0.0, end=None):
        size, law = f"length = {length}, ", f", redeclare Surge.Friction.{self.pick(FRICTION)}"
        diameter = f"diameter = {math.sqrt(4 * area / math.pi):.4g}"
        if self.chance(elastic):
            return self.link(
                start, "Conduits.ElasticPipe", f"{size}{diameter}, waveSpeed = 1000, segments = 4{law}", end
            )
        kind, section = self.pick([("Tunnel", f"area = {area:.4g}"), ("Pipe", diameter)])
        return self.link(start, kind, size + section + law, end)

    def local_loss(self, start, area):
        own = f"area = {area:.4g}"
        kind, arguments = self.pick(
            [
                *(("Entrance", own), ("Exit", own), ("Local", f"{own}, K = 2"), ("Elbow", f"{own}, angle = 45")),
                ("Diaphragm", f"{own}, holeArea = {0.7 * area:.4g}"),
                ("Expansion", f"inletArea = {area:.4g}, outletArea = {2 * area:.4g}"),
                ("Contraction", f"inletArea = {2 * area:.4g}, outletArea = {area:.4g}"),
                ("Bend", f"diameter = {math.sqrt(area):.4g}, radius = {2 * math.sqrt(area):.4g}"),
            ]
        )
        return self.link(start, f"Losses.{kind}", arguments)

    def valve(self, start, area, openings, end=None):
        kind = self.pick(["Valve", "Gate", "Butterfly", "Cock", "RectangularGate"])
        return self.link(start, f"Valves.{kind}", f"area = {area:.4g}, {self.table('openings', openings)}", end)

    def surge_tank(self, at, level, flow):
        area, floor = self.between(2, 12) * flow, f"floor = z + ({level - 60:.4g})"
        size, port = f"area = {area:.4g}", f"area = {flow / self.between(4, 15):.4g}, Cd = 0.8"
        kind = self.pick(["plain", "plain", "throttled", "differential", "chambers", "spilling"])
        if kind == "throttled":
            if self.chance(0.2):  # its outlet is a dead end
                at.append((tee := self.add("Losses.Tee", f"area = {flow:.4g}, K = 1")) + ".inlet")
                at = self.junction(f"{tee}.side")
            at = self.link(at, "Port", f"{port}, CdReverse = {self.pick([0.8, 0.3])}")
        if kind in ("plain", "throttled"):
            levels = ", ".join(f"z + ({level + each:.4g})" for each in (-60, -5, 2, 2, 60))
            areas = ", ".join(f"{area * each:.4g}" for each in (2, 1, 1, 4, 3))
            brook = f"flows = {{{flow / 10:.4g}}}, crest = z + ({level + 4:.4g}), width = 5"
            cushion = f"area = {10 * area:.4g}, restLevel = z + ({level - 40:.4g}), airVolume = {80 * area:.4g}"
            choices = [
                *(("Tank", size), ("Riser", f"{size}, {floor}, inertia = true")),
                ("ShapedTank", f"levels = {{{levels}}}, areas = {{{areas}}}"),
                ("Storages.DeepShaft", f"{size}, {floor}, n = 0.014"),
                ("Storages.SlopingShaft", f"crossSection = {area / 2:.4g}, angle = 30"),
                ("Storages.BrookIntake", f"crossSection = {area:.4g}, {brook}"),
                ("Storages.AirCushion", cushion),
            ]
            self.storage(at, *self.pick(choices))
            return
        top, high = self.storage(at, "Riser", f"area = {area / 3:.4g}"), level + self.between(1, 6)
        weir = f"crest = z + ({high:.4g}), width = {self.between(2, 20)}"
        if kind == "spilling":
            self.link(top, "Overflow", weir, self.lake(level - 30))
        elif kind == "differential":
            self.link(top, "Overflow", weir, self.storage(self.link(at, "Port", port), "Tank", size))
        else:
            for sill in (high, level - self.between(8, 15)):
                chamber = f"{size}, floor = z + ({sill:.4g})"
                closed = f"{chamber}, roof = z + ({sill + 3:.4g}), ventArea = {area / 20:.4g}"
                behind = self.link(top, "Port", f"{port}, sill = z + ({sill:.4g})")
                self.storage(behind, *self.pick([("Chamber", chamber), ("Storages.ClosedChamber", closed)]))

    def load_changes(self):
        return [self.pick([1, 1, 0.5, 0]), *(self.pick([0, 0.3, 1]) for _ in range(self.pick([1, 1, 2])))]

    def unit(self, start, end, flow, head):
        """A turbine or a nozzle, perhaps behind a valve."""
        if self.chance(0.35):
            start = self.valve(start, flow / 2, self.pick([[1, 1], [1, 0.5], [1, 0]]))
        rated = f"ratedPower = {8800 * flow * head:.4g}, ratedHead = {head:.4g}"
        loads = self.table("loads", [0.9 * each for each in self.load_changes()], self.pick([None, (4, 30)]))
        kind = self.pick(["governed", "constant", "nozzle"])
        if self.is_modern:
            self.rotating_unit(start, end, flow, head)
        elif kind == "governed":
            governor = "startingTime = 9, gain = 2, integralTime = 8"
            self.link(start, "Machines.GovernedTurbine", f"{rated}, {governor}, {loads}", end)
        elif kind == "constant":
            self.link(start, "Machines.ConstantPowerTurbine", f"{rated}, responseTime = 4, {loads}", end)
        else:
            table = self.table("openings", self.load_changes())
            self.link(start, "Valves.Valve", f"area = {flow / math.sqrt(19.6 * head):.4g}, {table}", end)

    def rotating_unit(self, start, end, flow, head):
        rpm = 150 * head**1.25 / math.sqrt(8.8 * flow * head)
        inertia = 8 * 8800 * flow * head / (rpm * math.pi / 30) ** 2
        rated = f"ratedDischarge = {flow:.4g}, ratedHead = {head:.4g}, ratedSpeed = {rpm:.4g}"
        rated += f", momentOfInertia = {inertia:.4g}"
        rated += f", {self.table('openings', self.load_changes())}" + ", tripTime = t0 + 1" * self.chance(0.5)
        if self.chance(0.2):
            self.link(start, "Valves.ReliefValve", f"area = {flow / 200:.4g}, setHead = z + {1.1 * head:.4g}", end)
        if self.chance(0.6):
            self.link(start, "Machines.Francis", rated, end)
        else:
            curves = "speeds = {{0, 1, 1.5, 1.45, 1.6}}, flows = {{1.2, 1, 0.4, 0, -0.6}}"
            curves += ", torques = {{1.8, 1, 0, -0.3, -0.9}}"
            self.link(start, "Machines.TabulatedTurbine", f"{rated}, gates = {{1}}, {curves}", end)

    def power_station(self):
        flow, head = self.between(3, 100), self.between(90, 500)
        section, at = flow / self.between(1, 2.5), self.lake(head)
        if self.chance(0.3):
            at = self.local_loss(at, section)
        for _ in range(self.pick([1, 1, 2])):
            start, at = at, self.conduit(at, self.between(500, 4000), section)
            if self.chance(0.15):
                self.conduit(start, self.between(500, 4000), section / 2, end=at)
            self.surge_tank(at, head, flow)
        if self.chance(0.3):
            table = self.table("flows", [flow * each for each in self.load_changes()])
            if self.chance(0.5):
                at.append(self.add("Outflow", table) + ".inlet")
            else:
                self.link(at, "Throughflow", table, self.tailwater(flow))
            return
        if self.chance(0.6):
            at = self.conduit(at, round(head * self.between(1, 2)), flow / 3, elastic=0.2)
        below, count = self.tailwater(flow), self.pick([1, 2, 2, 3])
        for _ in range(count):
            own = self.conduit(at, 20, flow / count / 3) if self.chance(0.25) else at
            if self.chance(0.1):  # two stages in series
                self.unit(own, middle := self.junction(), flow / count, head / 2)
                self.unit(middle, below, flow / count, head / 2)
            else:
                self.unit(own, below, flow / count, head)

    def tailwater(self, flow):
        if self.chance(0.1):
            return self.junction(
                self.add("VaryingReservoir", "times = {t0, t0 + 200}, levels = {z, z + 2}") + ".outlet"
            )
        if self.chance(0.6):
            return self.lake(0)
        at = self.junction()
        self.storage(at, "Storages.TailraceTank", f"area = {10 * flow:.4g}, runner = z - 15")
        if self.chance(0.7):
            self.conduit(at, self.between(200, 2000), flow / 1.5, end=self.lake(0))
        else:
            self.link(at, "Overflow", f"crest = z, width = {flow / 3:.4g}", self.lake(-5))
            at.append(self.add("Inflow", f"times = {{t0}}, flows = {{{flow / 20:.4g}}}") + ".outlet")
        return at

    def pumping_station(self):
        flow, lift, well, delivery = self.between(0.02, 2), self.between(8, 80), self.junction(), self.junction()
        start = f"area = {flow * self.between(30, 200):.4g}, steady = false, initialLevel = z + {self.between(1, 2.5)}"
        table = self.table("flows", [flow * self.between(0.2, 1.6) for _ in range(3)], self.pick([None, (4, 30)]))
        self.storage(well, "Tank", start).append(self.add("Inflow", table) + ".outlet")
        for number in range(self.pick([1, 2, 2, 3])):
            at, stages, last = well, self.pick([1, 1, 2]), self.pick([None, None, "check", "valve"])
            for stage in range(stages):
                pump = f"ratedDischarge = {flow}, ratedHead = {1.2 * lift / stages:.4g}, sensedLevel = c0.level, "
                pump += f"startLevel = z + {2 + 0.3 * number}, stopLevel = z + {1 + 0.2 * number}"
                at = self.link(at, "Machines.LevelSwitchedPump", pump, None if last or stage < stages - 1 else delivery)
            if last == "check":
                self.link(at, "Valves.CheckValve", f"area = {flow / 2:.4g}", delivery)
            elif last:
                self.valve(at, flow / 2, self.pick([[1, 0.4], [0, 1], [1, 0, 1]]), delivery)
        if self.is_modern:
            pump = f"ratedDischarge = {flow}, ratedHead = {lift}, ratedSpeed = 1450"
            pump += f", momentOfInertia = {flow * lift / 2:.4g}"
            self.link(
                self.lake(0),
                "Machines.Pump",
                f"{pump}, tripTime = t0 + 5, checkValve = {self.pick(['true', 'false'])}",
                delivery,
            )
            if self.chance(0.5):
                tank = f"area = {50 * flow:.4g}, initialLevel = z + {0.8 * lift:.4g}, valveArea = {flow / 2:.4g}"
                delivery.append(self.add("Storages.OneWayTank", tank) + ".base")
            if self.chance(0.5):
                air = f"elevation = z + {0.7 * lift:.4g}, inflowArea = {flow / 20:.4g}, outflowArea = {flow / 2000:.4g}"
                delivery.append(self.add("Valves.AirValve", air) + ".base")
        if self.chance(0.3):
            vessel = f"area = {20 * flow:.4g}, restLevel = z + 2, airVolume = {40 * flow:.4g}, exponent = 1.2"
            self.storage(self.link(delivery, "Port", f"area = {flow / 2:.4g}, Cd = 0.7"), "Storages.AirCushion", vessel)
        self.conduit(delivery, self.between(100, 1500), flow / 0.8, elastic=0.1, end=self.lake(lift))

    def basin(self):
        flow, at, below = self.between(1, 30), self.junction(), self.lake(self.pick([-3, 0.3]))
        width, source = f"width = {flow / self.between(1, 3):.4g}", self.junction()
        source.append(self.add("Inflow", self.table("flows", [flow / 4, flow, flow / 10])) + ".outlet")
        if self.chance(0.3):
            canal = f"length = 200, bottomWidth = {flow:.4g}, roughness = 0.015, inletBed = z - 1, outletBed = z - 1.1"
            self.link(source, "Channels.Channel", f"{canal}, segments = 3", at)
        else:
            at = source
        self.storage(at, "Tank", f"area = {flow * self.between(10, 100):.4g}")
        siphon = f"crest = z + 1.5, vent = z + 0.8, exit = z - 2, width = {flow / 8:.4g}, height = 0.6, Cd = 0.7"
        outlets = [
            *(("Overflow", f"crest = z, {width}"), ("Weirs.Rectangular", f"crest = z, {width}, contractions = 2")),
            ("Weirs.Triangular", "crest = z - 1.5, angle = 120"),
            ("Orifices.Rectangular", f"sill = z - 0.5, {width}, height = 0.7"),
            ("Orifices.Circular", f"centre = z, diameter = {math.sqrt(flow / 2):.4g}"),
            ("Orifices.Small", f"centre = z - 1, area = {flow / 4:.4g}"),
        ]
        for outlet in self.random.sample(outlets, self.pick([1, 2])) + [("Spillways.Siphon", siphon)] * self.chance(
            0.3
        ):
            self.link(at, *outlet, below)
        if self.chance(0.2):
            stream = f"bed = z + 0.2, slope = 0.002, bottomWidth = {flow / 3:.4g}, roughness = 0.02"
            at.append(self.add("Channels.UniformFlow", stream) + ".inlet")

    def text(self, datum=0, start=0, reworded=False, idle_delay=False):
        """Reworded, it has its lines in another order, and each junction is a chain where it was a star."""
        mixer = random.Random(1)

        def mixed(items):
            return mixer.sample(items, len(items)) if reworded else items

        pairs = []
        for connectors in map(mixed, self.junctions):
            pairs += zip(connectors if reworded else connectors[:1] * len(connectors), connectors[1:], strict=False)
        lines = [
            *("model Random", f"  parameter Real z = {datum};", f"  constant Real t0 = {start};"),
            *(f"  {part};" for part in mixed(self.parts)),
            *[f"  Real gauge = delay({self.storages[0]}.level, {self.stop / 7:.4g});"] * idle_delay,
            *("equation", *(f"  connect({a}, {b});" for a, b in mixed(pairs))),
            *(f"  annotation(experiment(StartTime = t0, StopTime = t0 + {self.stop}));", "end Random;"),
        ]
        return "\n".join(lines)


@cache
def physical_reasons():
    """The messages of the library's assertions."""
    texts = (file.read_text(encoding="utf-8") for file in (Path(__file__).parent.parent / "models").rglob("*.mo"))
    return {found for text in texts for found in re.findall(r'assert\([^"]*"([^"]{15,})"', text)}


def outcome(plant, folder, longer=1, solver=None, **wording):
    """The storages' levels above the datum at every second, or the physical reason for which the run is refused.

    Their lowest and highest follow, but for a longer run.
    """
    file = Path(folder, "Random.mo")
    file.write_text(plant.text(**wording), encoding="utf-8")
    try:
        run = surgelang.load(file).simulate(wording.get("start", 0) + longer * plant.stop, 1, solver=solver)
    except surgelang.SurgeError as error:
        reasons = [each for each in physical_reasons() if each in error.message]
        assert reasons and error.kind == "failed", f"{wording or longer}: {error}"
        return max(reasons, key=len)
    names = [f"{name}.level" for name in plant.storages]
    extremes = [[run.extremes(name).min, run.extremes(name).max] * (longer == 1) for name in names]
    return np.hstack(([run[name][: plant.stop + 1] for name in names], extremes)) - wording.get("datum", 0)


VARIANTS = {
    "reworded": {"reworded": True},
    "later": {"start": 86400},
    "longer": {"longer": 3},
    "higher": {"datum": 3800},
    "with a delay that acts on nothing": {"idle_delay": True},
}


def check(seed, folder, variants=VARIANTS):
    """Returns why the plant is refused, or "runs"."""
    plant = Plant(seed)
    first = outcome(plant, folder)
    # An elastic plant is solved natively anyway, and IDAS would take minutes.
    natively = [("native", {"solver": "native"})] * ("ElasticPipe" not in plant.text())
    for name, change in [*((name, VARIANTS[name]) for name in variants), *natively]:
        other = outcome(plant, folder, **change)
        if isinstance(first, str) or isinstance(other, str):
            assert str(first) == str(other) or name == "longer" and isinstance(other, str), f"{name}: {first}, {other}"
        else:
            gap = np.abs(other - first[:, : other.shape[1]]).max()
            assert gap < 2e-3 + 1e-4 * np.ptp(first, axis=1).max(), f"{name}: the levels differ by {gap:.2g} m"
    return first if isinstance(first, str) else "runs"


if __name__ == "__main__":
    counts = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(*map(int, sys.argv[1:])):
            try:
                counts[check(number, scratch, [list(VARIANTS)[number % len(VARIANTS)]])] += 1
            except AssertionError as fault:
                counts["FAULT"] += 1
                print(f"seed {number}: {fault}", flush=True)
    print(*(f"{count:6} {reason}" for reason, count in counts.most_common()), sep="\n")
