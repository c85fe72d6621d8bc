"""A chart with its title and caption, and the parts of ECharts' options that charts share."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import msgspec
from nicegui import ui

from actors.lab.logs.events import Rank
from actors.output.terminal import printable
from actors.reports.style import FAINT, GREY

Options = dict[str, Any]
Drawing = tuple[Options | None, str]  # with its caption
Point = tuple[float, float]
LOG_RATIO = 50  # of the highest cost to the lowest, from which the scale is logarithmic
GRID = "#ececec"
DRAWING_SECONDS = 30.0  # after which a silent browser is sent the next frame anyway
ALL_MADE = """new Promise(function look(done) {
    const charts = [...document.querySelectorAll(".nicegui-echart")].map(getElement);
    if (!charts.every(each => each.chart)) return setTimeout(look, 10, done);
    charts.forEach(each => each.chart.getZr().setSleepAfterStill(1));  // nothing is animated
    done();
})"""


class Chart:
    def __init__(self, title: str, name: str) -> None:
        with ui.element("figure").classes(name) as self.figure:
            heading(title, 3)
            with ui.element() as self._frame:
                self._chart = ui.echart({}).props("role=img")
            self._chart.props["aria-label"] = title
            with apart():
                self._caption = ui.label().classes("caption")
        self._shown = b""

    def show(self, options: Options | None, caption: str) -> None:
        """Without options, only the caption is shown."""
        self._caption.text = caption
        self._frame.visible = options is not None
        # The browser shares the search's processor. So it gets only charts that have changed, and
        # gets them past Vue, which would watch every point.
        if options is not None and (packed := msgspec.msgpack.encode(options)) != self._shown:
            self._shown = packed
            replacing = {"replaceMerge": ["series", "xAxis", "yAxis"]}
            self._chart.run_chart_method("setOption", {"animation": False} | options, replacing)


async def until_drawn() -> None:
    """Wait until the browser has made every chart, and has drawn all that it was sent."""
    with suppress(TimeoutError):
        await ui.run_javascript(ALL_MADE, timeout=DRAWING_SECONDS)


def apart() -> ui.element:
    """Return a container for what changes with each frame. It is a component, so Vue renders it
    anew by itself, and not the whole page."""
    return ui.card_section().classes("q-pa-none")


def heading(text: str, level: int) -> ui.label:
    return ui.label(text).props(f"role=heading aria-level={level}").classes(f"level-{level}")


def warnings_text(warnings: Iterable[str]) -> str:
    return "\n".join(f"Warning: {printable(each)}" for each in warnings)


def swatch(colour: str) -> ui.element:
    return ui.element("span").classes("swatch").style(f"background: {colour}")


def button(text: str, on_click: Any = None) -> ui.button:
    return ui.button(text, on_click=on_click).props("outline dense no-caps :ripple=false")


def axes(x: Options, y: Options, series: Sequence[Options]) -> Options:
    grid = {"left": 4, "right": 20, "top": 26, "bottom": 22, "containLabel": True}
    x = x | {"nameLocation": "middle", "nameGap": 24, "splitLine": {"show": False}}
    y = y | {"nameTextStyle": {"align": "left", "color": GREY}, "axisLine": {"show": False}}
    return {"grid": grid, "xAxis": x, "yAxis": y, "series": list(series)}


def axis(name: str, low: float | None = None, high: float | None = None, **more: Any) -> Options:
    labels = {"hideOverlap": True, "color": GREY}
    return {
        "type": "value",
        "name": name,
        "min": low,
        "max": high,
        "splitNumber": 4,
        "axisLabel": labels,
        "axisLine": {"onZero": False, "lineStyle": {"color": FAINT}},  # so that a curve at 0 shows
        "nameTextStyle": {"color": GREY},
        "splitLine": {"lineStyle": {"color": GRID}},
        **more,
    }


def iteration_axis(end: int) -> Options:
    return axis("iteration", 0, end, minInterval=1)


def cost_axis(costs: Sequence[float], feasible: bool) -> Options:
    name = "cost" if feasible else "violated hard constraints"
    if costs and 0 < LOG_RATIO * min(costs) < max(costs):
        return axis(f"{name}, log scale", type="log")
    return axis(name, scale=True, minInterval=1)


def cost_points(steps: Iterable[tuple[float, Rank]], feasible: bool) -> list[Point]:
    """Return costs if there is any `feasible` solution to show, and else the violations."""
    if feasible:
        return [(time, float(cost)) for time, (broken, cost) in steps if not broken]
    return [(time, broken) for time, (broken, _) in steps]


def line(
    curves: Iterable[Sequence[Point]], colour: str, width: float, steps: bool = False
) -> Options:
    """Return one series for all these curves, which is far quicker to draw than one for each."""
    data: list[Point | None] = []
    for curve in filter(None, curves):
        data += [*_stairs(curve), None] if steps else [*curve, None]
    is_dot = len(set(data)) == 2  # one point makes no line
    look = {"color": colour, "lineStyle": {"width": width}, "showSymbol": is_dot}
    return {"type": "line", "data": data, "silent": True, "symbol": "circle", **look}


def _stairs(curve: Sequence[Point]) -> list[Point]:
    return [curve[0], *(each for (_, y), to in pairwise(curve) for each in ((to[0], y), to))]


def plane(points: Sequence[Point], series: Sequence[Options], margin: int) -> Options:
    """Return hidden axes of one scale that hold these points. The style makes the chart square."""
    ranges = [(min(each), max(each)) for each in zip(*points, strict=True)]
    half = max(high - low for low, high in ranges) / 2 or 1
    x, y = (
        {"type": "value", "show": False, "min": (a + b) / 2 - half, "max": (a + b) / 2 + half}
        for a, b in ranges
    )
    grid = dict.fromkeys(("left", "right", "top", "bottom"), margin)
    return {
        "grid": grid | {"outerBoundsMode": "none"},
        "xAxis": x,
        "yAxis": y,
        "series": list(series),
    }
