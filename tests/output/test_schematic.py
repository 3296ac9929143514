import random
from itertools import combinations, count

import pytest
from plants import BASICS

import surgelang
from surgelang.output.cases import load_cases
from surgelang.output.drawing.layout import lay_out
from surgelang.output.drawing.network import Item, Port, network
from surgelang.output.drawing.schematic import schematic_figure
from surgelang.output.drawing.stations import stations_of
from surgelang.output.figures import WIDTH


def random_plant(seed, size, loops=0):
    """A tree of components, and some more links between its junctions."""
    pick, fresh, junctions, items = random.Random(seed), count(1), [0], []
    for k in range(size + loops):
        symbol = pick.choice(["tunnel", "tunnel", "port", "weir", "tank", "tank", "reservoir", "outflow", "inflow", ""])
        ends = {"reservoir": 1, "outflow": 1, "inflow": 1, "tank": pick.randint(1, 2), "": pick.randint(1, 3)}
        at = [pick.choice(junctions), *(next(fresh) for _ in range(ends.get(symbol, 2) - 1))]
        if k >= size:
            symbol, at = "port", pick.choices(junctions, k=2)
        junctions += at[1:]
        pick.shuffle(at)
        ports = tuple(Port(junction, place == 0) for place, junction in enumerate(at))
        items.append(
            Item(f"{symbol}{k}" + "W" * pick.randint(0, 8), symbol, ("area 12 m²",) * pick.randint(0, 2), ports)
        )
    return items


def crossings(items):
    layout = lay_out(stations_of(items))
    found = []
    for link, row in layout.rows.items():
        left, right = sorted(layout.stations.index(end.station) for end in (link.source, link.target))
        for passed in layout.stations[left + 1 : right]:
            if min(layout.rows[each] for each in passed.links) <= row <= layout.heads[passed]:
                found.append((link, passed))
    return found


def checked_labels(items):
    """The labels of a schematic, which lie inside it and clear of each other."""
    figure = schematic_figure(items)
    boxes = [(text.get_text(), text.get_window_extent().padded(-0.5)) for text in figure.axes[0].texts]
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for _, box in boxes)
    assert [(a, b) for (a, first), (b, second) in combinations(boxes, 2) if first.overlaps(second)] == []
    return [label for label, _ in boxes]


def drawn(path, **parameters):
    return network(load_cases(surgelang.load(path, parameters=parameters).simulate(stop=0)._data)[0])


def test_lines_never_cross():
    assert [seed for seed in range(200) if crossings(random_plant(seed, 14, loops=seed % 4))] == []


def test_any_network_keeps_every_component():
    for seed in range(200):
        items = random_plant(seed, 8, loops=3)
        layout = lay_out(stations_of(items))
        placed = [link.item for link in (*layout.rows, *(each.throttle for each in layout.stations)) if link]
        assert sorted(filter(None, placed + [each.body for each in layout.stations])) == sorted(items)


@pytest.mark.parametrize("seed", range(4))
def test_labels_stay_clear_of_each_other(seed):
    items = random_plant(seed, 12, loops=seed % 2)
    assert {item.name for item in items} <= set(checked_labels(items))


@pytest.mark.parametrize("name", ["AraiPlant", "WeirChamber"])
def test_plants_with_loops_and_spillways_are_drawn_cleanly(name):
    items = drawn(BASICS / f"{name}.mo")
    assert not any(station.tag for station in lay_out(stations_of(items)).stations)
    assert {"lake", "chamber", "turbine"} <= set(checked_labels(items))


def test_a_long_plant_is_cut_to_fit_the_page():
    items = drawn(BASICS / "Chain.mo")
    assert checked_labels(items).count("A") == 2 and schematic_figure(items).get_figwidth() < 1.4 * WIDTH


def test_the_middle_of_a_long_array_is_one_box():
    *kept, box = drawn(BASICS / "Chain.mo", n=20)
    assert (box.name, box.notes, len(box.ports), len(kept)) == ("34 more", ("reach[3:19]", "shaft[3:19]"), 2, 8)


def test_a_sub_model_is_opened_unless_it_has_a_symbol(model_file):
    text = """model Nested
      model Pair
        Surge.Node base; Surge.Port port(area = 1, Cd = 1); Surge.Tank tank(area = 5);
      equation
        connect(base, port.inlet); connect(port.outlet, tank.base);
      end Pair;
      model Closed extends Pair; annotation(__surgelang(symbol = "tank")); end Closed;
      model Drain Surge.Node inlet; equation inlet.Q = 0; end Drain;
      Surge.Reservoir lake(level = 1); Pair open; Closed closed; Drain drain;
    equation
      connect(lake.outlet, open.base); connect(open.base, closed.base); connect(drain.inlet, closed.base);
    end Nested;"""
    found = {item.name: (item.symbol, [port.junction for port in item.ports]) for item in drawn(model_file(text))}
    assert found == {
        "lake": ("reservoir", [0]),
        "open.port": ("port", [0, 1]),
        "open.tank": ("tank", [1]),
        "closed": ("tank", [0]),
        "drain": ("", [0]),
    }
