import re
from html.parser import HTMLParser

import pytest
from plants import BASICS

import surgelang


class Page(HTMLParser):
    """The tags of some HTML, and its text and table rows by section."""

    def __init__(self, html):
        super().__init__()
        self.html, self.tags, self.texts, self.rows = html, [], {}, {}
        self._section, self._row = "", None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "section":
            self._section = dict(attributes)["id"]
        elif tag == "tr":
            self._row = []
            self.rows.setdefault(self._section, []).append(self._row)
        elif tag in ("td", "th"):
            self._row.append("")

    def handle_endtag(self, tag):
        if tag == "tr":
            self._row = None

    def handle_data(self, data):
        self.texts[self._section] = self.texts.get(self._section, "") + data
        if self._row:
            self._row[-1] += data

    def numbers(self, section, *start):
        """Those in the last row that starts with these cells."""
        *_, row = (row for row in self.rows[section] if tuple(row[: len(start)]) == start)
        return [float(cell) for cell in row if re.fullmatch(r"-?[\d.]+", cell)]


@pytest.fixture(scope="session")
def page():
    return Page


@pytest.fixture(scope="session")
def report_of(tmp_path_factory):
    def write(result):
        path = tmp_path_factory.mktemp("report") / "report.html"
        result.report(path)
        return Page(path.read_text(encoding="utf-8"))

    return write


@pytest.fixture(scope="session")
def swing():
    """Without friction a trip swings the level by Q*sqrt(L/(g*A*As)) = 24.935 m, with a period of 256.95 s."""
    values = {"tunnel.friction.loss": 0, "tank.floor": 70, "tank.rim": 130}
    return surgelang.load(BASICS / "SimpleTank.mo", parameters=values).simulate(stop=250)


@pytest.fixture(scope="session")
def sized(tmp_path_factory):
    """The same plant, sized for a swing of 20 m: As = Q^2*L/(g*A*20^2) = 50.986 m2."""
    path = tmp_path_factory.mktemp("study") / "Study.mop"
    path.write_text(
        """optimization Study(objective = area, finalTime = 300)
          parameter Real area(unit = "m2", free = true, min = 20, max = 200);
          parameter Real load(unit = "m3/s", uncertain = true, min = 5, max = 10);
          model Plant = SimpleTank(tank(area = area), tunnel(friction(loss = 0)));
          Plant trip;
          Plant start(turbine(flows = {0, load})) "From rest";
        constraint
          trip.tank.level <= 120;
          start.tank.level >= 85;
          area <= 150;
        end Study;"""
    )
    return surgelang.size(path, libraries=[BASICS], solver="idas", starts=1)
