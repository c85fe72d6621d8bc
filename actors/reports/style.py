"""How figures look."""

from collections.abc import Callable, Sequence
from textwrap import fill
from typing import Any, NamedTuple, TypeVar

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.legend import Legend
from matplotlib.legend_handler import HandlerTuple
from matplotlib.ticker import FuncFormatter, NullFormatter
from matplotlib.transforms import ScaledTranslation

from actors.output.terminal import printable
from actors.reports.ticks import FittingTicks, tick

T = TypeVar("T")

# Okabe and Ito's palette, less its yellow, and then four of Tol's. Markers and dashes repeat what
# the colours say.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"]
COLOURS += ["#332288", "#999933", "#882255", "#44AA99"]
MARKERS = ("o", "s", "^", "D", "v", "P", "*", "<", ">")
DASHES: tuple[Any, ...] = ("-", (0, (5, 1.5)), (0, (4, 1.5, 1, 1.5)), (0, (1, 1)), (0, (8, 2)))
DASHES += ((0, (4, 1.5, 1, 1.5, 1, 1.5)), (0, (1, 2.5)))
GREY, FAINT = "#444444", "#bbbbbb"
LOG_SCALE = ", log scale"
WIDTH, HEIGHT = 8.0, 3.6  # inches
NARROW = 5.5  # inches, below which a legend has no room beside its axes
SMALL_TYPE = 8  # points; a figure may shrink by an eighth before a publisher's 7 are passed
LETTER = 0.068  # inches, the width of a usual letter of that type
AS_TEXT: Any = {"parse_math": False, "usetex": False}  # whatever the user's settings are

SETTINGS: Any = {
    "text.parse_math": False,  # users' text stays text
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "antsat",
    "pdf.fonttype": 42,
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "legend.handlelength": 3,
    "lines.markersize": 4.5,
}


class Chart(NamedTuple):
    """A figure of a report."""

    name: str
    title: str
    caption: str
    figure: Figure


def panels(count: int = 1, height: float = HEIGHT) -> tuple[Figure, list[Axes]]:
    """Make a figure with `count` axes, one above the other."""
    figure = Figure(figsize=(WIDTH, height * count), layout="constrained")
    return figure, list(figure.subplots(count, 1, squeeze=False)[:, 0])


def chart(
    name: str, title: str, caption: str, draw: Callable[[Axes], None], height: float = HEIGHT
) -> Chart:
    figure, (ax,) = panels(height=height)
    draw(ax)
    return Chart(name, title, caption, figure)


def usual_height(width: float) -> float:
    return min(0.66 * width, HEIGHT)


def room(ax: Axes) -> float:
    """Return the width in inches that the axes have, together with their labels."""
    figure: Any = ax.figure
    if place := ax.get_subplotspec():
        return float(figure.bbox.width / figure.dpi * len(place.colspan) / place.get_geometry()[1])
    return float(ax.bbox.width / figure.dpi)


def is_constrained(ax: Axes) -> bool:
    figure: Any = ax.get_figure(root=True)
    return isinstance(figure.get_layout_engine(), ConstrainedLayoutEngine)


def characters(ax: Axes) -> int:
    """Return how many letters fit across the axes."""
    return max(int((room(ax) - 0.7) / LETTER), 12)


def chunks(items: list[T], most: int) -> list[list[T]]:
    """Split items into as few lists of at most `most` as possible, of about equal size."""
    count = -(-len(items) // most)
    return [items[n * len(items) // count : (n + 1) * len(items) // count] for n in range(count)]


def text(label: object, width: int = 34) -> str:
    """Fit a user's text to a figure: on a few short lines, with no control characters."""
    return fill(printable(label), width, max_lines=max(3, 100 // width), placeholder="...") or " "


def legend(ax: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """Put a legend beside wide axes, and below narrow ones, which must have their labels by now.

    If no layout engine would make room for it, it goes inside, wherever it covers least.
    """
    if not handles:
        return

    def place(width: int, **where: Any) -> Legend:
        side_by_side = {tuple: HandlerTuple(ndivide=None)}
        names = [text(each, width) for each in labels]
        made = ax.legend(handles, names, handler_map=side_by_side, handlelength=3, **where)
        for each in made.get_texts():
            each.set(**AS_TEXT)
        return made

    figure: Any = ax.get_figure(root=True)
    small = {"fontsize": SMALL_TYPE, "labelspacing": 0.25, "columnspacing": 1.2}
    if figure.get_layout_engine() is None:
        place(characters(ax) - 6, loc="best", frameon=True, edgecolor="none", **small)
    elif room(ax) >= NARROW:
        place(34, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    else:
        labelled = ax.xaxis.get_tightbbox() or ax.bbox
        depth = ScaledTranslation(
            0, (labelled.y0 - ax.bbox.y0) / figure.dpi, figure.dpi_scale_trans
        )
        below = {"loc": "upper right", "bbox_to_anchor": (1, 0), "frameon": False, **small}
        below |= {"bbox_transform": ax.transAxes + depth, "borderpad": 0, "borderaxespad": 0.4}
        for columns in range(min(len(handles), 4), 0, -1):
            made = place(characters(ax), ncols=columns, **below)
            if made.get_window_extent().width / figure.dpi < room(ax) - 0.3:
                break


def make_room_for_legends(figure: Figure) -> None:
    """Make a figure taller by the legends below its axes, or as tall as one beside them."""
    extra: dict[int, float] = {}
    for ax in figure.axes:
        if (made := ax.get_legend()) and (place := ax.get_subplotspec()):
            height = made.get_window_extent().height / figure.dpi
            if room(ax) >= NARROW:
                height += 0.7 - figure.get_figheight() / place.get_geometry()[0]
            extra[place.rowspan[0]] = max(height, extra.get(place.rowspan[0], 0))
    figure.set_figheight(figure.get_figheight() + sum(extra.values()))


def rows(ax: Axes, labels: Sequence[str]) -> None:
    """Name the rows 0, 1, 2... from the top."""
    ax.set_yticks(range(len(labels)), [row_name(each, room(ax)) for each in labels], **AS_TEXT)
    ax.set_ylim(len(labels) - 0.4, -0.6)
    ax.grid(False, axis="y")


def row_name(label: str, width: float) -> str:
    """Wrap a label, so that it takes less than half of a figure that is `width` inches wide."""
    return text(label, max(min(int(0.42 * width / LETTER), 44), 10))


def height_for(labels: Sequence[str], width: float = WIDTH) -> float:
    lines = max((row_name(each, width).count("\n") + 1 for each in labels), default=1)
    return 0.9 + len(labels) * ((0.13 if width >= NARROW else 0.07) + 0.13 * lines)


def scale(ax: Axes, which: str, label: str, low: float, high: float) -> None:
    """Label an axis, and make it logarithmic if its values span more than a factor of 30."""
    axis = ax.xaxis if which == "x" else ax.yaxis
    if low > 0 and high > 30 * low:
        ax.set(**{f"{which}scale": "log"})
        axis.set_major_locator(FittingTicks.logarithmic(high / low))
        axis.set_minor_formatter(NullFormatter())
        label += LOG_SCALE
    else:
        axis.set_major_locator(FittingTicks.linear())
    axis.set_major_formatter(FuncFormatter(tick))
    axis.set_label_text(label, **AS_TEXT)
