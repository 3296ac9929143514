"""Seeded random plants of one to five elastic pipes, each as a model's text and as a network for the reference."""

import math
import random
from typing import NamedTuple

from network_characteristics import Network, Pipe
from network_parts import DENSITY, G, Part

PACKAGES = {"Valve": "Valves.", "AirValve": "Valves.", "Francis": "Machines.", "Pump": "Machines."}
PACKAGES |= {"AirCushion": "Storages."}
CONNECTORS = {"Reservoir": "outlet", "Pump": "outlet", "Outflow": "inlet", "Valve": "inlet", "Francis": "inlet"}
FAR_SIDES = {"Valve": "outlet", "Francis": "outlet", "Pump": "inlet"}


class ElasticPlant(NamedTuple):
    text: str
    network: Network
    kinds: frozenset


def random_plant(seed):
    builder = Builder(seed)
    network = Network(builder.pipes, builder.parts, builder.tick, builder.stop)
    return ElasticPlant(model_text(network), network, frozenset(builder.kinds))


def kinds(seed):
    """Some of: pulse, fast valve, slow valve, turbine, pump, tank, throttled tank, vessel, air valve, stub, branch."""
    return random_plant(seed).kinds


def rounded(value):
    return float(f"{value:.4g}")


class Builder:
    """Lays a line of pipes from a lake to a consumer, or from a pump to a lake, and perhaps a branch off it."""

    def __init__(self, seed):
        self.random, self.pipes, self.parts, self.kinds = random.Random(seed), [], [], set()
        self.pick = self.random.choice
        # Travel times and instants are whole ticks. A tick is odd and far shorter than a long pipe's travel time, so
        # they fit no grid but the reference's.
        self.tick = self.random.randrange(851, 1000, 2) / 1e6
        self.stop = self.instant(15, 35)
        self.pick([self.power_station] * 2 + [self.rising_main])()

    def between(self, low, high):
        return rounded(math.exp(self.random.uniform(math.log(low), math.log(high))))

    def chance(self, share):
        return self.random.random() < share

    def instant(self, low, high, after=0.0):
        return round(after + round(self.between(low, high) / self.tick) * self.tick, 6)

    def add(self, label, kind, node, given, **more):
        self.kinds |= {label} - {None}
        self.parts.append(Part(f"c{len(self.parts)}", kind, node, given, **more))

    def power_station(self):
        self.flow, self.velocity, self.head = self.between(3, 40), self.between(1, 2), self.between(250, 600)
        self.add(None, "Reservoir", 0, {"level": self.head})
        end = self.line(self.pick([1, 2, 2, 3, 3, 4]))
        self.pick([self.valve, self.valve, self.turbine, self.turbine, self.pulse])(end, self.flow)
        self.furnish(end, [self.tank, self.tank, self.vessel, self.air_valve], [self.valve, self.turbine, self.pulse])

    def rising_main(self):
        self.flow, self.velocity, self.head = self.between(0.3, 3), self.between(0.6, 1.2), self.between(60, 200)
        self.pump(0)
        if self.chance(0.3):
            self.vessel(0)
        end = self.line(self.pick([1, 2, 2, 3, 3, 4]))
        self.add(None, "Reservoir", end, {"level": self.head})
        self.furnish(end, [self.air_valve] * 3 + [self.vessel, self.tank], [self.valve, self.pulse])

    def line(self, count):
        """Returns the node at its end."""
        stub_before = self.random.randrange(1, count) if count > 1 and self.chance(0.3) else None
        node = 0
        for number in range(count):
            if number == stub_before:
                self.kinds.add("stub")
                node = self.pipe(node, self.between(1, 3), self.flow)
            node = self.pipe(node, self.between(150, 1600 / math.sqrt(count)), self.flow)
        return node

    def pipe(self, start, length, flow):
        """Returns the node at its outlet."""
        diameter = rounded(math.sqrt(4 * flow / (math.pi * self.velocity)) * self.between(0.9, 1.25))
        ticks = max(round(length / (self.between(900, 1300) * self.tick)), 1)
        # An ElasticPipe lumps its friction, which shows unless the loss is small beside Joukowsky's head.
        darcy = rounded(min(self.between(0.01, 0.025), 0.02 * 2 * diameter * 1000 / (length * self.velocity)))
        end = len(self.pipes) + 1
        self.pipes.append(Pipe(f"p{end}", start, end, length, diameter, length / (ticks * self.tick), darcy))
        return end

    def furnish(self, end, protections, consumers):
        """Puts something on most of the line's inner nodes."""
        for node in range(1, end):
            if len(self.pipes) < 5 and self.chance(0.25):
                self.kinds.add("branch")
                flow = self.flow * self.between(0.15, 0.4)
                self.pick(consumers)(self.pipe(node, self.between(100, 600), flow), flow)
            if self.chance(0.6):
                self.pick(protections)(node)
            elif self.chance(0.4):
                self.pulse(node, self.flow, steady_share=0)

    def closing_law(self, shortest, longest):
        """In one stroke or two."""
        times, openings = [self.instant(0.3, 3)], self.pick([[1, 0], [1, 0], [1, 0.3], [1, 0.25, 0]])
        for _ in openings[1:]:
            times.append(self.instant(shortest, longest, after=times[-1]))
        return {"times": times, "openings": openings}

    def valve(self, node, flow):
        label, *duration = self.pick([("fast valve", 0.03, 0.4), ("slow valve", 2, 8)])
        area = rounded(flow / math.sqrt(2 * G * self.head))
        self.add(label, "Valve", node, {"area": area, **self.closing_law(*duration)})

    def pulse(self, node, flow, steady_share=1):
        """A triangle or a trapezium, after a long quiet in which a solver's steps may have grown."""
        steady, height = rounded(steady_share * flow), flow * self.between(0.3, 0.7) * self.pick([-1, 1])
        flows = [steady, *[rounded(steady + height)] * self.pick([1, 2]), steady]
        times = [self.instant(0.2 * self.stop, 0.8 * self.stop)]
        for _ in flows[1:]:
            times.append(self.instant(0.01, 0.03, after=times[-1]))
        self.add("pulse", "Outflow", node, {"times": times, "flows": flows})

    def rotor(self, flow, rpm, starting_time):
        inertia = starting_time * DENSITY * G * flow * self.head / (rpm * math.pi / 30) ** 2
        rated = {"ratedDischarge": rounded(flow), "ratedHead": rounded(self.head * self.between(0.97, 1.05))}
        return rated | {"ratedSpeed": rpm, "momentOfInertia": rounded(inertia)}

    def turbine(self, node, flow):
        law, rotor = self.closing_law(3, 9), self.rotor(flow, self.pick([375, 500, 750]), self.between(5, 9))
        runaway = {"runawaySpeed": self.between(1.6, 1.9), "runawayFlow": self.between(0.5, 0.8)}
        self.add("turbine", "Francis", node, rotor | runaway | law | {"tripTime": law["times"][0]})

    def pump(self, node):
        rotor = self.rotor(self.flow, self.pick([985, 1480]), self.between(0.7, 5))
        self.add("pump", "Pump", node, rotor | {"tripTime": self.instant(0.3, 3), "checkValve": True})

    def port(self):
        area = rounded(self.flow / self.between(5, 15))
        return {"area": area, "Cd": self.pick([0.8, 0.4]), "CdReverse": 0.8}

    def tank(self, node):
        area, port = rounded(self.flow * self.between(2, 10)), self.port() if self.chance(0.5) else None
        self.add("throttled tank" if port else "tank", "Tank", node, {"area": area}, port=port)

    def vessel(self, node):
        air = rounded(self.flow * self.between(4, 20))
        given = {"area": rounded(air / 3), "restLevel": 5, "airVolume": air, "exponent": self.pick([1.2, 1.4])}
        self.add("vessel", "AirCushion", node, given, port=self.port() if self.chance(0.7) else None)

    def air_valve(self, node):
        """Its summit is so close under the grade line that most downsurges open it."""
        inflow = rounded(self.flow / self.between(20, 60))
        given = {"elevation": rounded(self.head - self.between(10, 35)), "inflowArea": inflow}
        given |= {"outflowArea": rounded(inflow / self.between(10, 300))}
        self.add("air valve", "AirValve", node, given | {"trappedAir": rounded(inflow * self.pick([0.1, 0.5, 2]))})


def model_text(network):
    declarations, links, nodes = [], [], [[] for _ in range(len(network.pipes) + 1)]
    for pipe in network.pipes:
        given = {"length": pipe.length, "diameter": pipe.diameter, "waveSpeed": pipe.speed}
        friction = f"redeclare Surge.Friction.Darcy friction(f = {pipe.darcy})"
        declarations.append(f"Conduits.ElasticPipe {pipe.name}({arguments(given)}, {friction})")
        nodes[pipe.inlet].append(f"{pipe.name}.inlet")
        nodes[pipe.outlet].append(f"{pipe.name}.outlet")
    for part in network.parts:
        declarations.append(f"{PACKAGES.get(part.kind, '')}{part.kind} {part.name}({arguments(part.given)})")
        connector = f"{part.name}.{CONNECTORS.get(part.kind, 'base')}"
        if part.kind in FAR_SIDES:
            declarations.append(f"Reservoir {part.name}Lake(level = {part.lake})")
            links.append((f"{part.name}.{FAR_SIDES[part.kind]}", f"{part.name}Lake.outlet"))
        if part.port:
            declarations.append(f"Port {part.name}Port({arguments(part.port)})")
            links.append((f"{part.name}Port.outlet", connector))
            connector = f"{part.name}Port.inlet"
        nodes[part.node].append(connector)
    links += [(first, other) for first, *others in nodes for other in others]
    lines = ["model RandomElastic", *(f"  Surge.{each};" for each in declarations), "equation"]
    lines += [f"  connect({one}, {other});" for one, other in links]
    return "\n".join([*lines, f"  annotation(experiment(StopTime = {network.stop}));", "end RandomElastic;", ""])


def arguments(given):
    return ", ".join(f"{name} = {literal(value)}" for name, value in given.items())


def literal(value):
    return f"{{{', '.join(map(literal, value))}}}" if isinstance(value, list) else str(value).lower()
