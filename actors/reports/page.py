"""The report's page, and the files of its figures."""

import base64
import io
import logging
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import product
from pathlib import Path
from typing import NamedTuple

import jinja2
import matplotlib as mpl

from actors.output import files
from actors.output.terminal import printable
from actors.reports.facts import Facts
from actors.reports.style import NARROW, SETTINGS, SMALL_TYPE, WIDTH, Chart
from actors.reports.table import Table

PAGE = "report.html"


class Report(NamedTuple):
    title: str
    finding: list[str]  # the headline
    notes: list[str]
    cautions: list[str]
    method: list[str]
    facts: Facts
    command: str  # that repeats it
    tables: list[Table]
    downloads: list[str]


def write_page(
    folder: Path, content: Report, charts: Iterable[Chart], width: float = WIDTH
) -> None:
    """Write the page and its figures, and remove those of an earlier page that this one lacks.

    Pass `charts` lazily, so that they get the report's style.
    """
    (folder / "figures").mkdir(exist_ok=True)
    earlier = _figures_of(folder)
    with our_style(width):
        figures = [_save(folder / "figures", chart) for chart in charts]
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        finalize=printable,
        trim_blocks=True,
    )
    page = environment.get_template("page.html").render(
        content._asdict(), figures=figures, width=100 * width / WIDTH
    )
    files.replace(folder / PAGE, page)
    for name, kind in product(earlier - {each["name"] for each in figures}, ("svg", "pdf")):
        (folder / "figures" / f"{name}.{kind}").unlink(missing_ok=True)


def _figures_of(folder: Path) -> set[str]:
    """Return the names of the figures of the report that a folder has, if it has one."""
    with suppress(OSError):
        page = (folder / PAGE).read_text("utf-8", errors="replace")
        return set(re.findall(r'<a href="figures/(\w+)\.pdf">', page))
    return set()


@contextmanager
def our_style(width: float) -> Iterator[None]:
    for noisy in ("matplotlib", "fontTools"):
        logging.getLogger(noisy).setLevel(logging.ERROR)
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        mpl.rcParams.update(SETTINGS)
        if width < NARROW:
            mpl.rcParams.update({"font.size": SMALL_TYPE, "axes.titlesize": SMALL_TYPE})
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a browser has more fonts
        yield


def _save(folder: Path, chart: Chart) -> dict[str, str]:
    svg, pdf = io.BytesIO(), io.BytesIO()
    chart.figure.savefig(svg, format="svg", metadata={"Date": None})
    files.replace(folder / f"{chart.name}.svg", svg.getvalue())
    chart.figure.set_layout_engine(None)  # it has been laid out, which takes longer than drawing
    chart.figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    files.replace(folder / f"{chart.name}.pdf", pdf.getvalue())
    image = base64.b64encode(svg.getvalue()).decode()
    return {"name": chart.name, "title": chart.title, "caption": chart.caption, "image": image}
