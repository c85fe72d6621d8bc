"""The lab as a real process, and Chromium to drive it."""

import os
import select
import shutil
from contextlib import contextmanager
from typing import NamedTuple

from playwright.sync_api import sync_playwright

from tests.support.commands import TIMEOUT, command, started

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)


class Lab(NamedTuple):
    process: object
    address: str


@contextmanager
def lab(*arguments, env=os.environ, **options):
    users = {k: v for k, v in env.items() if not k.startswith("PYTEST")}  # NiceGUI would see these
    with started(command("lab", "--no-browser", *arguments), env=users, **options) as process:
        assert select.select([process.stdout], [], [], TIMEOUT)[0], "it printed no address"
        address = process.stdout.readline().strip()
        assert address, process.stderr.read()
        yield Lab(process, address)


@contextmanager
def browser():
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        try:
            yield chromium
        finally:
            chromium.close()


def opened(chromium, address, width=1600, height=1000):
    page = chromium.new_page(viewport={"width": width, "height": height})
    page.set_default_timeout(1000 * TIMEOUT / 2)
    page.faults = []
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("console", lambda said: said.type == "error" and page.faults.append(said.text))
    page.goto(address)
    page.wait_for_function("window.did_handshake")
    return page


def field(page, key):
    return page.locator(f'.field[data-key="{key}"]')


def fill(page, **values):
    """Type into fields, or choose from their menus. Two underscores stand for a dot."""
    for key, value in values.items():
        box = field(page, key.replace("__", "."))
        box.locator(".q-field").wait_for()
        if box.locator(".q-select").count():
            box.locator(".q-select").click()
            page.get_by_role("option", name=str(value), exact=True).click()
        else:
            box.locator("input").fill(str(value))
        settle(page)


def settle(page):
    """Wait until the server has answered all that the page has sent."""
    for _ in range(2):  # its updates follow the first answer
        page.evaluate("() => new Promise(done => socket.emit('ack', {client_id: ''}, done))")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def chart(page, selector):
    """The options that ECharts is drawing in a figure."""
    script = "element => getElement(element).chart?.getOption()"
    return page.locator(f"{selector} .nicegui-echart").evaluate(script)
