"""Takes the README's picture of the lab: `python -m docs.lab_picture`. It needs Chromium."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tests.support.lab import browser, lab, opened, press

PICTURE = Path(__file__).parent / "figures" / "lab.png"
WIDTH, HEIGHT, ITERATION = 1200, 840, 110
DRAWING_MILLISECONDS = 1500


def main() -> None:
    with TemporaryDirectory() as folder, lab(cwd=folder) as server, browser() as chromium:
        page = opened(chromium, server.address, WIDTH, HEIGHT)
        press(page, "Start")
        page.locator(".state", has_text="Finished").wait_for()
        page.get_by_role("textbox", name="iteration", exact=True).fill(str(ITERATION))
        page.locator(".level-1").click()
        page.wait_for_timeout(DRAWING_MILLISECONDS)
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
