"""How figures look."""

from collections.abc import Callable, Iterator, Sequence
from textwrap import fill
from typing import Any, NamedTuple, TypeVar

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerTuple
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from actors.output.terminal import printable

T = TypeVar("T")

# Okabe and Ito's palette, less its yellow, and then four of Tol's. Markers and dashes repeat what
# the colours say.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"]
COLOURS += ["#332288", "#999933", "#882255", "#44AA99"]
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
DASHES = ("-", (0, (5, 1.5)), (0, (4, 1.5, 1, 1.5)), (0, (1, 1)), (0, (8, 2)))
GREY, FAINT = "#444444", "#bbbbbb"
MOST_PANELS = 16
LOG_SCALE = ", log scale"
WIDTH, HEIGHT = 8.0, 3.6  # inches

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


def small_multiples(
    name: str, title: str, caption: str, draws: Sequence[Callable[[Axes], None]]
) -> Iterator[Chart]:
    """Yield a chart with a panel for each function. More than two stand in two columns."""
    if len(draws) > MOST_PANELS:
        draws, caption = draws[:MOST_PANELS], f"{caption} Only {MOST_PANELS} panels are drawn."
    if draws:
        columns = 2 if len(draws) > 2 else 1
        count = -(-len(draws) // columns)
        figure = Figure(
            figsize=(WIDTH, HEIGHT if count == 1 else 2.5 * count), layout="constrained"
        )
        for place, draw in enumerate(draws, 1):
            draw(figure.add_subplot(count, columns, place))
        _share_scale(figure.axes, "x")
        _share_scale(figure.axes, "y")
        _share_y(figure.axes)
        yield Chart(name, title, caption, figure)


def _share_scale(axes: list[Axes], which: str) -> None:
    """If only some panels have a logarithmic axis, give all the same one."""
    rulers = [ax.xaxis if which == "x" else ax.yaxis for ax in axes]
    if len({each.get_scale() for each in rulers}) > 1:
        low = min(each.get_minpos() for each in rulers)
        high = max(each.get_data_interval()[1] for each in rulers)
        margin = (high / low) ** 0.05
        for ax, ruler in zip(axes, rulers, strict=True):
            scale(ax, which, ruler.get_label_text().removesuffix(LOG_SCALE), low, high)
            ax.set(**{f"{which}lim": (low / margin, high * margin)})


def _share_y(axes: list[Axes]) -> None:
    limits = [end for ax in axes for end in ax.get_ylim()]
    for ax in axes:
        ax.set_ylim(min(limits), max(limits))


def chunks(items: list[T], most: int) -> list[list[T]]:
    """Split items into as few lists of at most `most` as possible, of about equal size."""
    count = -(-len(items) // most)
    return [items[n * len(items) // count : (n + 1) * len(items) // count] for n in range(count)]


def text(label: object, width: int = 34) -> str:
    """Fit a user's text to a figure: on a few short lines, with no control characters."""
    return fill(printable(label), width, max_lines=3, placeholder="...") or " "


def legend(ax: Axes, handles: Sequence[Any], labels: Sequence[str]) -> None:
    """Put a legend beside the axes or, in a narrow panel, wherever it covers least."""
    grid = ax.get_gridspec()
    place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
    if grid and grid.ncols > 1:
        place = {
            "loc": "best",
            "fontsize": 7,
            "labelspacing": 0.2,
            "frameon": True,
            "edgecolor": "none",
        }
    if handles:
        side_by_side = {tuple: HandlerTuple(ndivide=None)}
        ax.legend(handles, [text(each) for each in labels], handler_map=side_by_side, **place)


def rows(ax: Axes, labels: Sequence[str]) -> None:
    """Name the rows 0, 1, 2... from the top."""
    ax.set_yticks(range(len(labels)), [text(each, 44) for each in labels])
    ax.set_ylim(len(labels) - 0.4, -0.6)
    ax.grid(False, axis="y")


def height_for(labels: Sequence[str]) -> float:
    lines = max((text(each, 44).count("\n") + 1 for each in labels), default=1)
    return 0.9 + len(labels) * (0.13 + 0.13 * lines)


def scale(ax: Axes, which: str, label: str, low: float, high: float) -> None:
    """Label an axis, and make it logarithmic if its values span more than a factor of 30."""
    axis = ax.xaxis if which == "x" else ax.yaxis
    if low > 0 and high > 30 * low:
        ax.set(**{f"{which}scale": "log"})
        axis.set_major_locator(LogLocator(subs=(1, 3) if high < 1000 * low else (1,)))
        axis.set_minor_formatter(NullFormatter())
        label += LOG_SCALE
    else:
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(tick))
    axis.set_label_text(label)


def tick(value: float, _: object = None) -> str:
    return f"{value:,.10g}" if abs(value) < 1e10 else f"{value:.6g}"
