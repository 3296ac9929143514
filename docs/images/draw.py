"""Draws the manual's pictures. The README's need Chromium and pdftoppm, and are left as they are without them."""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image
from sketches import SKETCHES, Sketch

import surgelang
from surgelang.model import Model
from surgelang.output.cases import load_cases
from surgelang.output.drawing.curves import draw_panels, panels_of
from surgelang.output.drawing.network import network
from surgelang.output.drawing.schematic import Schematic, schematic_figure
from surgelang.output.drawing.section import section_figure
from surgelang.output.figures import new_figure
from surgelang.output.waterway import main_lines
from surgelang.plant import run_model
from surgelang.results.run_data import RunData

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
# For each family of examples: a plant, and the variables to draw beside its schematic.
PLANTS = {
    "basics": ("basics/ThrottledTank.mo", ["tank.level", "tunnel.outlet.H"]),
    "textbook": ("textbook/SlitTank.mo", ["riser.level"]),
    "arai": ("arai/SideTank.mo", ["main.tank.level", "side.level"]),
    "utsumi": ("utsumi/OneSiphon.mo", ["forebay.level"]),
    "floodway": ("floodway/InFull.mo", ["shaft[1].level", "shaft[2].level", "shaft[3].level"]),
    "hydraulics": ("hydraulics/DrainingTime.mo", ["*.level"]),
    "machines": ("machines/PumpToTurbine.mo", ["unit.speed", "unit.opening"]),
    "part-full": ("part-full/ConduitGallery.mo", ["tank.level", "gallery.outlet.H"]),
    "rigs": ("rigs/BergantSimpson.mo", ["pipe.outlet.H"]),
    "data": ("data/TripInFlood.mo", ["tank.level"]),
    "design": ("design/Plant.mo", ["tank.level", "tunnel.outlet.H"]),
    "own-library": ("own-library/RockTunnel.mo", ["tank.level"]),
}


def save(image: Image.Image | Figure, name: str, dpi: int = 100) -> None:
    """With few colours, which keeps the file small."""
    if isinstance(image, Figure):
        image.savefig(data := io.BytesIO(), format="png", dpi=dpi)
        image = Image.open(data)
    image.convert("RGB").quantize(48, Image.Quantize.FASTOCTREE).save(HERE / f"{name}.png", optimize=True)


def run_of(file: str) -> RunData:
    return run_model(Model(EXAMPLES / file, None, (), None), None, None, None, None)


def plant_figure(file: str, patterns: list[str]) -> Figure:
    [case] = load_cases(run := run_of(file))
    with new_figure(8.4, 2.7) as figure:
        left, right = figure.subfigures(1, 2)
        Schematic(network(case)).draw(axes := left.subplots())
        axes.set_aspect("equal")
        draw_panels(right, case, panels_of(case, run.matching(patterns))[:1])
    return figure


def four_tanks_figure() -> Figure:
    kinds = ("Simple", "Throttled", "Differential", "TwoChambers")
    volumes = [surgelang.size(EXAMPLES / "four-tanks/FourTanks.mop", f"FourTanks.{kind}").objective for kind in kinds]
    with new_figure(5, 1.7) as figure:
        axes = figure.subplots()
        axes.bar_label(axes.barh(kinds[::-1], volumes[::-1]), fmt=" %.0f")
        axes.set(xlabel="least volume (m³)", xlim=(0, 1.12 * max(volumes)))
        axes.grid(False)
    return figure


def draw_gallery() -> None:
    for family, (file, patterns) in PLANTS.items():
        save(plant_figure(file, patterns), family)
    save(section_figure(main_lines(load_cases(run_of("plants/RisingMain.mo")))[0], []), "plants", 85)
    save(schematic_figure(network(load_cases(run_of("tender/Scheme.mo"))[0], in_words=True)), "tender")
    save(four_tanks_figure(), "four-tanks")
    record, estimate = EXAMPLES / "studies/trip-record.csv", ["tunnel.friction.n", "port.Cd"]
    save(surgelang.fit(EXAMPLES / "studies/TripTest.mo", record=record, estimate=estimate).plot(), "studies", 80)
    design = surgelang.size(EXAMPLES / "other-libraries/SizeSamePlant.mop", starts=1)
    save(design.runs[0].plot(show="tank.level"), "other-libraries", 85)


def draw_sketches() -> None:
    for name, draw in SKETCHES.items():
        with new_figure(2.4, 1.85) as figure:
            draw(Sketch(figure.subplots()))
        save(figure, f"tank-{name}", 110)


def draw_report() -> None:
    if not (chromium := shutil.which("chromium")) or not shutil.which("pdftoppm"):
        return
    with tempfile.TemporaryDirectory() as scratch:
        page, printed = Path(scratch, "report.html"), Path(scratch, "report.pdf")
        surgelang.load(EXAMPLES / "basics/ThrottledTank.mo").simulate(parameters={"tank.rim": 115}).report(page)
        options = ["--headless", "--disable-gpu", "--disable-background-networking", "--no-pdf-header-footer"]
        options += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)  # root cannot start it otherwise
        options += [f"--user-data-dir={scratch}/profile", f"--print-to-pdf={printed}"]
        subprocess.run([chromium, *options, page.as_uri()], check=True, capture_output=True)
        subprocess.run(["pdftoppm", "-r", "80", "-l", "2", "-png", printed, Path(scratch, "page")], check=True)
        pages = [Image.open(file) for file in sorted(Path(scratch).glob("page*.png"))]
        width, height = pages[0].size
        sheet = Image.new("RGB", (2 * width + 6, height + 4), "#c5cad0")
        for k, each in enumerate(pages):
            sheet.paste(each, (2 + k * (width + 2), 2))
    save(sheet, "report")


def draw_page() -> None:
    sys.path.append(str(EXAMPLES.parent / "tests"))
    from browser import LAPTOP, chromium, enter, launched, served

    if chromium():
        with served(HERE) as address, launched() as browser:
            page = browser.new_page(viewport=LAPTOP)
            page.goto(f"{address}?file=starter/SizeTank.mop")
            page.get_by_role("tab", name="Plant.mo").click(timeout=120_000)
            page.get_by_role("button", name="Pin").click()
            enter(page, "area", 35)
            page.wait_for_timeout(3000)
            save(Image.open(io.BytesIO(page.screenshot())), "page")


if __name__ == "__main__":
    draw_sketches()
    draw_gallery()
    draw_report()
    draw_page()
