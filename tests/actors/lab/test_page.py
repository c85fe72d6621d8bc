"""The page in Chromium, against real runs."""

import json
import os
import re
import shlex
import shutil
import signal
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from actors.output.run_directory import read_result
from tests.support.commands import (
    INPUTS,
    TIMEOUT,
    alive,
    command,
    events,
    execute,
    searching,
    started,
    timeless,
    wait_for,
)
from tests.support.examples import saved
from tests.support.lab import CHROMIUM, browser, chart, field, fill, lab, opened, press
from tests.support.scenarios import ENDLESS, run_here, small

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="install chromium, to test the lab's page")
expect.set_options(timeout=1000 * TIMEOUT / 2)
SHORT = {"instance__variables": 1000, "algorithm__ants": 2, "stop__iterations": 20}


@pytest.fixture(scope="module")
def chromium():
    with browser() as launched:
        yield launched


@pytest.fixture
def visit(chromium):
    """Open a lab's page. It must log no error, and must load nothing from anywhere else."""
    pages = []

    def visit(server):
        pages.append(page := opened(chromium, server.address))
        loaded = page.evaluate("performance.getEntriesByType('resource').map(each => each.name)")
        assert loaded and all(each.startswith(server.address) for each in loaded)
        return page

    yield visit
    for page in pages:
        page.context.close()
        assert not [
            each for each in page.faults if "net::ERR" not in each and "WebSocket" not in each
        ]


def folders():
    return sorted(Path("runs").glob("*"), key=lambda each: (each / "lab.log").stat().st_mtime)


def result(folder):
    return read_result(folder).result.to_dict()


def state(page):
    return expect(page.locator(".state"))


def shown(page):
    return page.get_by_role("textbox", name="iteration", exact=True)


def points(page, figure):
    """The points of each line of a chart."""
    lines = (each for each in chart(page, figure)["series"] if each["type"] == "line")
    return [[point for point in each["data"] if point] for each in lines]


def repeated(page, where):
    text = page.locator(f"{where} .command").inner_text()
    python, _, module, *words = shlex.split(text.replace("\\\n", ""))
    assert (python, module) == ("python", "actors.run")
    out = [] if "--replay" in words else ["--out", f"again-{where}"]
    return json.loads(execute("run", *words, "--json", *out).stdout)


def start_endless(page):
    fill(page, stop__iterations=10**9, instance__variables=1000, colonies=2)
    press(page, "Start")
    state(page).to_contain_text("Searching")
    return searching(folders()[-1])


def test_a_run_from_the_page_is_its_printed_command_and_is_drawn_as_it_was_logged(visit):
    with lab() as server:
        page = visit(server)
        fill(page, **SHORT, topology="ring_best", topology__every=4)
        page.get_by_text("The scenario as YAML").click()
        yaml = page.locator(".yaml").text_content()
        press(page, "Start")
        state(page).to_contain_text("Finished")
        stored = result(folder := folders()[0])
        assert (folder / "scenario.yaml").read_text() == yaml
        assert (
            timeless(repeated(page, "aside"))
            == timeless(repeated(page, ".run"))
            == timeless(stored)
        )

        state(page).to_contain_text(f"The best cost is {stored['cost']:,}")
        expect(page.locator(".graph .legend")).to_contain_text(f"{stored['messages']} sent")
        ends = [[20, each["cost"]] for each in stored["colonies"]]
        wait_for(lambda: [each[-1] for each in points(page, ".run .costs")] == ends)
        wait_for(lambda: [len(each) for each in points(page, ".entropy")] == [20] * 4)
        assert len(points(page, ".distance")[0]) == 20
        with page.context.expect_page() as report:
            page.get_by_text("Full report").click()
        expect(report.value.locator("h1")).to_contain_text(folder.name)


def test_a_stored_run_is_scrubbed_and_played_from_the_keyboard(visit):
    cities = {"generate": "cities", "cities": 80}
    ants = {"name": "max_min", "ants": 2, "local_search": "none", "nearest_first": False}
    run_here(small(instance=cities, algorithm=ants, stop={"iterations": 60}), out=Path("tour"))
    with lab("tour") as server:
        page = visit(server)
        expect(shown(page)).to_have_value("60")
        shown(page).fill("8")
        expect(page.get_by_role("slider")).to_have_attribute("aria-valuenow", "8")
        page.get_by_role("slider").press("ArrowRight")
        expect(shown(page)).to_have_value("9")

        fates = {
            (str(e["from"]), str(e["colony"]), "solid" if e["accepted"] else "dashed")
            for e in events("tour", "received")
            if e["iteration"] == 9
        }
        tour = [each for each in events("tour", "tour") if each["iteration"] <= 9][-1]
        places = json.loads(Path("tour/picture.json").read_text())["points"]
        wait_for(lambda: points(page, ".distance")[0][-1][0] == 9)
        links = chart(page, ".graph")["series"][0]["links"]
        assert {(e["source"], e["target"], e["lineStyle"]["type"]) for e in links} == fates
        wait_for(lambda: points(page, ".tour")[0][:-1] == [places[n - 1] for n in tour["cities"]])

        page.keyboard.press("Shift+Tab")
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Pause").wait_for()
        expect(shown(page)).to_have_value("60")
        page.get_by_role("button", name="Play").wait_for()


def test_the_form_is_filled_in_and_started_from_the_keyboard(visit):
    def tab_to(key, backwards=False):
        for _ in range(40):
            page.keyboard.press("Shift+Tab" if backwards else "Tab")
            if key.evaluate("element => element.contains(document.activeElement)"):
                return
        pytest.fail("it cannot be reached")

    with lab() as server:
        page = visit(server)
        tab_to(field(page, "topology"))
        page.keyboard.press("Enter")
        page.get_by_role("option", name="ring_best_migrants").wait_for()
        page.keyboard.press("ArrowUp")
        page.keyboard.press("Enter")
        expect(page.locator("aside .command")).to_contain_text("ring_best_migrants")
        tab_to(field(page, "stop.iterations"))
        page.keyboard.type("12")
        tab_to(page.get_by_role("button", name=re.compile("More of the run")))
        page.keyboard.press("Enter")
        tab_to(field(page, "seed"))
        page.keyboard.type("1234567890123")
        tab_to(page.get_by_role("button", name="Start"), backwards=True)
        page.keyboard.press("Enter")
        state(page).to_contain_text("Finished")
        stored = result(folders()[0])
        assert (stored["iterations"], stored["seed"]) == (12, 1234567890123)


def test_a_wrong_value_is_explained_beside_its_field_and_kept(visit):
    with lab() as server:
        page = visit(server)
        fill(page, topology__every="often", colonies=3)
        press(page, "Start")
        said = execute("run", "ring_migrants", "--set", "topology.every=often").stderr
        error = said.strip().removeprefix("error: --set topology.every: ")
        expect(field(page, "topology.every").get_by_role("alert")).to_have_text(error)
        expect(page.locator(".top")).to_contain_text("First correct topology.every")
        assert not Path("runs").exists()
        page.close()
        page = visit(server)
        expect(field(page, "topology.every").locator("input")).to_have_value("often")
        fill(page, topology__every=2)
        expect(page.locator("aside .command")).to_contain_text("colonies=3")


def test_a_run_outlives_its_tab_and_a_stop_keeps_its_best(visit):
    with lab() as server:
        page = visit(server)
        pids = start_endless(page)
        page.close()
        page = visit(server)
        expect(shown(page)).to_have_value(re.compile(r"\d\d"))
        press(page, "Stop")
        state(page).to_contain_text("Stopped after")
        stored = result(folders()[0])
        state(page).to_contain_text(f"The best cost is {stored['cost']:,}")
        assert repeated(page, ".run")["matched"]
        wait_for(lambda: not any(map(alive, pids.values())))


@pytest.mark.parametrize(
    "number", [signal.SIGINT, signal.SIGHUP, signal.SIGKILL], ids=lambda n: n.name
)
def test_ending_the_server_stops_its_runs_cleanly(visit, number):
    if number == signal.SIGKILL and sys.platform != "linux":
        pytest.skip("only Linux tells a process of its parent's death")
    with lab(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)) as server:
        page = visit(server)
        fill(page, runs=3)
        pids = start_endless(page)
        os.killpg(server.process.pid, number)
        code = server.process.wait(TIMEOUT)
        if number != signal.SIGKILL:
            assert code == 0 and not any(map(alive, pids.values()))
            assert "Traceback" not in server.process.stderr.read()
    wait_for(lambda: not any(map(alive, pids.values())))
    assert [result(each)["stopped_by"] for each in folders()] == ["signal"]


def test_a_run_from_the_command_line_is_followed_and_paused_while_it_goes(visit):
    with lab() as server, started(command("run", "ring_migrants", *ENDLESS)) as process:
        page = visit(server)
        page.locator(".row-of-run .q-btn").click()
        state(page).to_contain_text("Searching. It was started elsewhere")
        expect(shown(page)).to_have_value(re.compile(r"\d\d"))
        shown(page).fill("5")
        end = page.get_by_role("slider").get_attribute("aria-valuemax")
        expect(page.get_by_role("slider")).not_to_have_attribute("aria-valuemax", end)
        wait_for(lambda: points(page, ".run .costs")[0][-1][0] == 5)
        press(page, "Latest")
        expect(shown(page)).not_to_have_value("5")
        shown(page).fill("99999999999")
        shown(page).press("Enter")
        expect(shown(page)).not_to_have_value("99999999999")

        os.kill(searching(next(Path("runs").iterdir()))[2], signal.SIGKILL)
        expect(page.locator(".run .warning")).to_contain_text("colony 2 was lost: it was killed")
        expect(page.locator(".run .costs .legend")).to_contain_text("(lost)")
        process.kill()
        state(page).to_contain_text("Failed: it ended without a result")


def test_repeats_are_compared_also_after_a_restart(visit):
    with lab() as server:
        page = visit(server)
        fill(page, **SHORT, runs=3)
        press(page, "Start")
        page.close()
        page = visit(server)
        expect(page.locator(".spread [role=cell]").first).to_have_text("3")
        fill(page, topology="independent", runs=1)
        press(page, "Start")
        expect(page.locator(".spread [role=rowheader]")).to_have_count(2)
        press(page, "Start")
        earlier = page.get_by_role("checkbox", name=f"Compare {folders()[3].name}", exact=True)
        expect(earlier).not_to_be_checked()
    results = [result(each) for each in folders()]
    assert [each["seed"] for each in results] == [1, 2, 3, 1, 1]
    shutil.rmtree(folders()[4])

    with lab() as server:
        page = visit(server)
        for folder in folders()[2:]:
            page.get_by_role("checkbox", name=f"Compare {folder.name}", exact=True).press("Space")
        press(page, "Tick their repeats")
        costs = [*sorted(each["cost"] for each in results[:3]), *[results[3]["cost"]] * 3]
        cells = [f"{each:,}" for each in (3, *costs[:3], 1, *costs[3:])]
        expect(page.locator(".spread [role=cell]")).to_have_text(cells)
        labels = ["topology: ring_migrants", "topology: independent"]
        expect(page.locator(".spread [role=rowheader]")).to_have_text(labels)
        wait_for(lambda: len(points(page, ".satisfied")) == 2)
        ring, silent = points(page, ".comparison .costs")
        assert [20, costs[3]] in silent and all([20, each] in ring for each in costs[:3])
        expect(page.locator(".verdict")).to_contain_text("takes a study")


def test_a_failed_run_shows_its_reason_and_names_stay_text(visit):
    name = "<img src=x onerror=alert(1)> {{7*7}} `${1}`.wcnf"
    shutil.copy(INPUTS / "cut_off.wcnf", name)
    run_here(small(), out=Path("runs", "<b>{{7*7}}\x1b" + os.fsdecode(b"\xff")))
    said = (
        execute("run", "ring_migrants", "--instance", name).stderr.strip().removeprefix("error: ")
    )
    with lab() as server:
        page = visit(server)
        expect(page.locator(".run .level-2")).to_have_text("<b>{{7*7}}\\x1b\\udcff")
        fill(page, instance="a file", instance__file=name, runs=2)
        press(page, "Start")
        state(page).to_contain_text(said)
    with lab() as server:
        page = visit(server)
        state(page).to_have_text(f"Failed: {said}.")
        expect(page.locator(".row-of-run")).to_have_count(2)
        assert not page.locator("#app img, #app b").count()


def test_a_plugin_from_the_command_line_has_a_form_and_a_compile_is_announced(visit, tmp_path):
    cold = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    with lab("--plugin", saved("gossip.py"), env=cold) as server:
        page = visit(server)
        fill(page, topology="gossip", topology__every=7)
        expect(page.locator("aside .command")).to_contain_text(
            "topology.every=7 \\ --plugin gossip.py"
        )
        press(page, "Start")
        state(page).to_contain_text("compiling")
        press(page, "Stop")
        state(page).to_contain_text(re.compile("topped"))
        server.process.terminate()
        assert server.process.wait(TIMEOUT) == 0


@pytest.mark.parametrize(
    "topology", ["ring_best", "best_exchange", {"name": "islands", "graph": "torus"}], ids=str
)
def test_256_colonies_are_all_drawn(visit, topology):
    stored = run_here(
        small(colonies=256, topology=topology, stop={"iterations": 10}), out=Path("many")
    )
    with lab("many") as server:
        page = visit(server)
        expect(page.locator(".graph .legend")).to_contain_text(f"{stored.messages:,} sent")
        wait_for(lambda: len(chart(page, ".graph")["series"][0]["links"]) == stored.messages)
        grey, best = points(page, ".run .costs")
        assert best[-1] == [10, stored.cost]
        assert all([10, each.cost] in grey for each in stored.colonies)
