"""Seeded random waterways: what must hold whatever their shape."""

import numpy as np
import pytest
from plants import G, waterway
from scipy.integrate import simpson

import surgelang

SEEDS = range(8)


class Network:
    """Junctions joined by a spanning tree of links and a few more; some junctions have tanks, some two."""

    def __init__(self, seed, ports=0.25):
        self.random = random = np.random.default_rng(seed)
        count = random.integers(3, 7)
        self.ends = [[] for _ in range(count)]
        self.tanks, self.tunnels, self.ports, self.components = {}, {}, {}, []
        links = [(random.integers(k), k) for k in range(1, count)]
        links += [random.choice(count, 2, replace=False) for _ in range(random.integers(4))]
        for k, (a, b) in enumerate(links):
            if random.random() < ports:
                self.ports[f"link{k}"] = random.uniform(1, 4)
            else:
                self.tunnels[f"link{k}"] = random.uniform(200, 2000), random.uniform(3, 10), random.uniform(0.5, 4)
            self.ends[a].append(f"link{k}.inlet")
            self.ends[b].append(f"link{k}.outlet")
        for k, node in enumerate([1, *random.integers(1, count, random.integers(3))]):
            self.tanks[f"tank{k}"] = random.uniform(10, 80)
            self.ends[node].append(f"tank{k}.base")
        self.add("Reservoir lake(level = 100)", "lake.outlet", 0)
        self.before = random.choice([0, 12])
        self.add(f"Outflow turbine(times = {{0, 10}}, flows = {{{self.before}, 5}})", "turbine.inlet", count - 1)
        self.components += [f"Tank {name}(area = {area})" for name, area in self.tanks.items()]
        self.components += [f"Port {name}(area = {area}, Cd = 1)" for name, area in self.ports.items()]
        self.components += [
            f"Tunnel {name}(length = {length}, area = {area}, K = {K}, friction(n = 0))"
            for name, (length, area, K) in self.tunnels.items()
        ]

    def add(self, declaration, connector, node):
        self.components.append(declaration)
        self.ends[node].append(connector)

    def text(self):
        """In a new order at each call."""
        shuffled = self.random.permutation
        joints = [f"{a} {b}" for ends in map(shuffled, self.ends) for a, b in zip(ends, ends[1:], strict=False)]
        return waterway(shuffled(self.components), shuffled(joints), stop=100)


@pytest.mark.parametrize("seed", SEEDS)
def test_volume_and_energy_balance_in_any_order(model_file, seed):
    network = Network(seed)
    run, again = (surgelang.load(model_file(network.text())).simulate(interval=0.02) for _ in range(2))
    for name in network.tanks:
        assert again[f"{name}.level"] == pytest.approx(run[f"{name}.level"], abs=1e-3)

    def total(values):
        return simpson(values, x=run.time)

    heads = {name: run[f"{name}.level"] - 100 for name in network.tanks}
    stored = sum(area * heads[name] for name, area in network.tanks.items())
    assert stored[-1] - stored[0] == pytest.approx(total(-run["lake.outlet.Q"] - run["turbine.Q"]), abs=0.05)

    energy = sum(area * heads[name] ** 2 / 2 for name, area in network.tanks.items())
    friction = sum(np.abs(run[f"{name}.Q"]) ** 3 / (2 * G * area**2) for name, area in network.ports.items())
    for name, (length, area, K) in network.tunnels.items():
        energy += length / (G * area) * run[f"{name}.Q"] ** 2 / 2
        friction += K * np.abs(run[f"{name}.Q"]) ** 3 / (2 * G * area**2)
    delivered = run["turbine.Q"] * (run["turbine.inlet.H"] - 100)
    assert energy[0] - energy[-1] == pytest.approx(
        total(friction + delivered), abs=2e-3 * total(np.abs(delivered) + friction) + 0.01
    )
