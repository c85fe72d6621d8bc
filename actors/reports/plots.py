"""A study's figures before they are drawn: on a user's axes, or at some width for the report."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from actors.reports import style
from actors.reports.style import Chart

MOST_PANELS = 16
PANEL_HEIGHT = 2.3  # inches, of one among several
Draw = Callable[[Axes], None]


class Plot(NamedTuple):
    name: str
    title: str
    caption: str
    draw: Draw  # all of it, on one axes
    figure: Callable[[float], Figure]  # from a width in inches

    def chart(self, width: float) -> Chart:
        figure = self.figure(width)
        style.make_room_for_legends(figure)
        return Chart(self.name, self.title, self.caption, figure)


def single(
    name: str, title: str, caption: str, draw: Draw, height: Callable[[float], float]
) -> Plot:
    """Return a plot of one axes, whose height follows from its width."""
    return Plot(name, title, caption, draw, lambda width: grid([draw], width, height(width)))


def small_multiples(
    name: str, title: str, caption: str, draw: Draw, panels: Sequence[Draw]
) -> Iterator[Plot]:
    """Yield a plot that the report splits into panels of one scale, if there are any."""
    if len(panels) > MOST_PANELS:
        panels, caption = panels[:MOST_PANELS], f"{caption} Only {MOST_PANELS} panels are drawn."
    if panels:
        yield Plot(name, title, caption, draw, partial(_of_one_scale, panels))


def grid(panels: Sequence[Draw], width: float, row_height: float, columns: int = 1) -> Figure:
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(width, row_height * rows), layout="constrained")
    for place, draw in enumerate(panels, 1):
        draw(figure.add_subplot(rows, columns, place))
    return figure


def _of_one_scale(panels: Sequence[Draw], width: float) -> Figure:
    columns = 2 if len(panels) > 2 and width >= style.NARROW else 1
    usual = style.usual_height(width)
    figure = grid(panels, width, min(usual, PANEL_HEIGHT) if panels[1:] else usual, columns)
    _share_scale(figure.axes, "x")
    _share_scale(figure.axes, "y")
    limits = [end for ax in figure.axes for end in ax.get_ylim()]
    for ax in figure.axes:
        ax.set_ylim(min(limits), max(limits))
    return figure


def _share_scale(axes: list[Axes], which: str) -> None:
    """If only some panels have a logarithmic axis, give all the same one."""
    rulers = [ax.xaxis if which == "x" else ax.yaxis for ax in axes]
    if len({each.get_scale() for each in rulers}) > 1:
        low = min(each.get_minpos() for each in rulers)
        high = max(each.get_data_interval()[1] for each in rulers)
        margin = (high / low) ** 0.05
        for ax, ruler in zip(axes, rulers, strict=True):
            style.scale(ax, which, ruler.get_label_text().removesuffix(style.LOG_SCALE), low, high)
            ax.set(**{f"{which}lim": (low / margin, high * margin)})


def new_axes() -> Axes:
    """Return the axes of a new figure, which pyplot and a notebook will show."""
    from matplotlib import pyplot

    return pyplot.figure(figsize=(style.WIDTH, style.HEIGHT), layout="constrained").add_subplot()
