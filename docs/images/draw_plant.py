"""Draws plant.png, the README's picture: a plant's schematic beside its surge."""

from pathlib import Path

from surgelang.model import Model
from surgelang.output.cases import load_cases
from surgelang.output.drawing.curves import draw_panels, panels_of
from surgelang.output.drawing.network import network
from surgelang.output.drawing.schematic import Schematic
from surgelang.output.figures import new_figure, save
from surgelang.plant import run_model

HERE = Path(__file__).parent
WIDTH, HEIGHT = 7.6, 2.6  # inches

[case] = load_cases(
    run_model(Model(HERE / "../../examples/basics/ThrottledTank.mo", None, (), None), None, None, None, "idas")
)
with new_figure(WIDTH, HEIGHT) as figure:
    left, right = figure.subfigures(1, 2, width_ratios=(2, 3))
    schematic, axes = Schematic(network(case)), left.subplots()
    schematic.draw(axes)
    axes.set_aspect("equal")
    draw_panels(right, case, panels_of(case, ["tank.level", "tunnel.outlet.H"]))
save(figure, HERE / "plant.png")
