"""Nothing is lost, and nobody else gets in."""

import http.client
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from browser import edit, enter, served, until

from surgelang.page.shelf import STARTER

expect = pytest.importorskip("playwright.sync_api").expect
pytest.importorskip("nicegui")

UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_only_the_printed_address_is_served(tmp_path, plant):
    with served(tmp_path, plant) as first, served(tmp_path, plant) as second:
        own, stranger = urlsplit(first), urlsplit(second)

        def ask(path, **headers):
            connection = http.client.HTTPConnection(own.hostname, own.port, timeout=30)
            connection.request("GET", path, headers=headers)
            status = connection.getresponse().status
            connection.close()
            return status

        assert own.hostname == "127.0.0.1"
        assert ask(own.path) == 200
        assert [ask(path) for path in ("/", stranger.path, "/_nicegui_ws/socket.io/", own.path[:-2] + "/")] == [403] * 4
        assert ask(own.path, Host=f"example.org:{own.port}") == 403
        assert ask(own.path, Origin=f"http://{stranger.netloc}") == 403
        live = own.path + "_nicegui_ws/socket.io/?EIO=4&transport=websocket"
        assert ask(live, Origin=f"http://{own.netloc}", **UPGRADE) == 101
        assert ask(live, Origin=f"http://{stranger.netloc}", **UPGRADE) == 403


def test_a_port_that_is_taken_is_named(plant):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        arguments = ["serve", plant, "--no-browser", "--port", str(taken.getsockname()[1])]
        result = subprocess.run(
            [sys.executable, "-m", "surgelang", *arguments], capture_output=True, text=True, timeout=60
        )
    assert result.returncode != 0
    assert result.stderr.startswith("error: cannot listen on port")


def test_a_reload_keeps_the_text_and_saving_keeps_the_encoding(serve, plant):
    original = plant.read_text().replace("A lake", "Ein Säuling").replace("\n", "\r\n").encode("cp1252")
    plant.write_bytes(original)
    page = serve(plant)
    enter(page, "throttle.area", 3)
    edit(page, "area = 50", "area = 65")
    expect(page.locator(".schematic")).to_contain_text("65 m²")
    page.reload()
    expect(page.locator(".cm-content")).to_contain_text("area = 65")
    expect(page.get_by_label("throttle.area")).to_have_value("3")
    assert plant.read_bytes() == original
    press(page, "Save")
    until(page, lambda: plant.read_bytes() == original.replace(b"area = 50", b"area = 65"))

    page.goto(page.url + "?file=SizeTank.mop")
    expect(page.locator(".cm-content")).to_have_count(0)


def test_a_change_made_elsewhere_is_never_replaced(serve, plant):
    page = serve(plant)
    edit(page, "area = 50", "area = 65")
    expect(page.locator(".edited")).to_be_visible()
    plant.write_text(theirs := plant.read_text().replace("level = 500", "level = 510"))
    expect(page.get_by_text("This file was changed elsewhere")).to_be_visible()
    press(page, "Save")
    expect(page.get_by_text("so it was not saved")).to_be_visible()
    press(page, "Save a copy")
    page.wait_for_url("**/Plant")
    assert plant.read_text() == theirs
    assert "area = 65" in (plant.parent / "Plant" / "Plant.mo").read_text()


def test_an_installed_example_is_only_copied(serve, tmp_path):
    before = (STARTER / "Plant.mo").read_bytes()
    page = serve()
    page.get_by_role("link", name="The smallest tank for Plant.mo").click()
    page.get_by_role("tab", name="Plant.mo").click()
    edit(page, "length = 3000", "length = 3100")
    page.keyboard.press("Control+s")
    expect(page.get_by_text("is an installed example")).to_be_visible()
    press(page, "Save a copy")
    expect(page.get_by_role("button", name="Save", exact=True)).to_be_visible()
    assert (STARTER / "Plant.mo").read_bytes() == before
    assert sorted(each.name for each in (tmp_path / "SizeTank").iterdir()) == ["Plant.mo", "SizeTank.mop"]
    assert "length = 3100" in (tmp_path / "SizeTank" / "Plant.mo").read_text()


def test_a_users_text_stays_text(serve, plant):
    markup = "<b id=mark>{{1+1}}</b>"
    text = plant.read_text().replace("A lake", markup).replace("Surge tank", markup)
    text = text.replace("tank(area = 50)", f"'{markup}'(area = 50)")
    plant.write_text(
        text.replace("tank.base);", f"'{markup}'.base);\nassert(time < 1, \"{markup}\", AssertionLevel.warning);")
    )
    page = serve(plant)
    for place in (".title", ".messages", ".remark", ".schematic", ".sliders"):
        expect(page.locator(place).first).to_contain_text(markup)
    page.locator(".nicegui-echart").hover()
    for tab in ("Section", "Steady state", "Extremes"):
        page.get_by_role("tab", name=tab).click()
    expect(page.locator(".panel:visible")).to_contain_text(markup)
    expect(page.locator("#mark")).to_have_count(0)
