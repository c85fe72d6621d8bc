"""A run's figures. Each method draws one on the axes that it is given."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter

from actors.actor import HUB
from actors.colony.series import mean_curve
from actors.output.series_file import Curve, Series
from actors.reports import style
from actors.reports.diversity import compared, mean_distance
from actors.reports.graph_figure import draw_graph
from actors.reports.run_log import ROUNDS, RunLog
from actors.reports.style import COLOURS, DASHES, FAINT, GREY, Chart
from actors.transport import transport_of
from core import limits
from core.problem import QAP, TSP

NAMED = 8  # colonies that get a colour of their own; the others are grey
ROWS = 12  # of the timeline
DOTTED = 30  # points, up to which each of a series gets a dot
USUAL_WORDS = ("units of weight", "variables")  # for a cost, and for what solutions differ in
WORDS = {TSP: ("length", "edges"), QAP: ("flow times distance", "facilities")}
OWN, BUSY, WAITING = "#eeeeee", "#d5d5d5", "#222222"


class RunFigures:
    def __init__(self, log: RunLog, scenario: dict[str, Any], kinds: Collection[str] = ()) -> None:
        self._unit, self._parts = next((WORDS[k] for k in kinds if k in WORDS), USUAL_WORDS)
        self._log, self._result, self._winner = log, log.result, log.winner
        self._shape = (scenario.get("topology") or {}).get("graph")
        transport = transport_of(scenario)
        self._inline = transport.takes_turns
        self._seconds = f"{transport.clock} (s)" if transport.simulated else "time (s)"
        leaders = log.leaders(NAMED) if log.colonies > NAMED else range(log.colonies)
        self._colours: dict[Any, str] = dict(zip(leaders, COLOURS, strict=False))
        first = max(min(self._winner - ROWS // 2, log.colonies - ROWS), 0)
        self._rows: list[Any] = list(range(first, min(first + ROWS, log.colonies)))
        self._rows += ["hub"] * any("hub" in edge for edge in log.edges)

    def charts(self) -> Iterator[Chart]:
        log = self._log
        caption = "Each colony's best cost so far, migrants included. The winner got lowest first."
        yield style.chart("convergence", "Convergence of each colony", caption, self.convergence)
        if (log.founders != np.arange(log.colonies)[:, None]).any():
            caption = (
                "A row is a colony. It takes the colour of each migrant that beats its best, and "
                "keeps it while it improves further. Where one colour fills a column, the "
                "descendants of one colony's solution have taken over."
            )
            yield style.chart("takeover", "Whose solution takes over", caption, self.takeover)
        caption = (
            "Two colonies are joined if a message went that way."
            if log.edges
            else "No message was sent."
        )
        caption += " Short edges at the rim wrap around." * (
            self._shape == "torus" and bool(log.edges)
        )
        colours = self._colours | {"hub": GREY}
        draw = partial(
            draw_graph, colonies=log.colonies, edges=log.edges, shape=self._shape, colours=colours
        )
        yield style.chart(
            "graph", "Who sent to whom", caption, draw, 3.6 if log.colonies <= 36 else 6
        )
        if log.edges or not self._inline:
            caption = f"Up to the first {ROUNDS} rounds"
            caption += f", for {ROWS} colonies around the winner." if log.colonies > ROWS else "."
            if self._inline:
                caption += " Inline colonies take turns, so time is counted in iterations."
            elif self._result.messages_lost:
                caption += " A lost message is not drawn, and neither is the wait for it."
            height = style.height_for(["colony"] * (len(self._rows) + 2))
            yield style.chart("timeline", "Timeline", caption, self.timeline, height)

        figure, (upper, lower) = style.panels(2, 2.5)
        self.entropy(upper)
        self.distance(lower)
        lower.sharex(upper)
        caption = (
            "Entropy is highest while the pheromone has no preference. The distance is the mean "
            "over pairs, between the best solutions of an iteration. Where it falls to "
            "nothing, all colonies do one colony's search: that is how talking too often hurts."
        )
        yield Chart("diversity", "Pheromone entropy and distance", caption, figure)
        if violated := [c for e in log.events["stopped"] for c in e["most_violated"]]:
            names = [_constraint_name(each) for each in violated]
            caption = "In the best solutions of sampled iterations, with the last cost of each."
            figure, (ax,) = style.panels(height=style.height_for(names))
            ax.barh(range(len(names)), [each["share"] for each in violated], 0.6, color="#777777")
            style.rows(ax, names)
            ax.set(xlabel="solutions that violate it (%)", xlim=(0, 1))
            ax.xaxis.set_major_formatter(PercentFormatter(1))
            yield Chart("violated", "Constraints most often violated", caption, figure)

    def series_charts(self, series: Series) -> Iterator[Chart]:
        """Yield a chart for each of the topology's own series. Their names make no file's name."""
        for place, name in enumerate(list(series)[: limits.SERIES], 1):
            caption = "The topology recorded these numbers."
            if place == limits.SERIES < len(series):
                caption += f" Only {place} of its {len(series):,} series are drawn."
            draw = partial(self.series, name=name, curves=series[name])
            yield style.chart(f"series_{place}", f"Series: {name}", caption, draw, 2.8)

    def convergence(self, ax: Axes) -> None:
        feasible = any(event["cost"] is not None for event in self._log.events["improved"])
        curves, end = (
            self._log.by_colony("improved", "cost" if feasible else "broken"),
            self._result.iterations,
        )
        self._curves(
            ax, {n: [*each, (end, each[-1][1])] for n, each in curves.items()}, "steps-post"
        )
        style.scale(ax, "x", "time (iterations)", 1, end)
        label = f"best cost ({self._unit})" if feasible else "violated (hard constraints)"
        style.scale(ax, "y", label, *ax.dataLim.intervaly)

    def takeover(self, ax: Axes) -> None:
        founders = self._log.founders
        image = np.tile(to_rgb(FAINT), (*founders.shape, 1))
        image[founders == np.arange(len(founders))[:, None]] = to_rgb(OWN)
        for founder, colour in ({HUB: GREY} | self._colours).items():
            image[founders == founder] = to_rgb(colour)
        extent = (0.5, self._result.iterations + 0.5, len(founders) - 0.5, -0.5)
        ax.imshow(image, aspect="auto", extent=extent, interpolation="none")
        keys = {f"from colony {n}": colour for n, colour in self._colours.items()}
        keys |= {"from the hub": GREY} if (founders == HUB).any() else {}
        keys |= {"from another": FAINT, "its own": OWN} if len(founders) > NAMED else {}
        style.legend(ax, [Patch(color=colour) for colour in keys.values()], list(keys))
        style.scale(ax, "x", "time (iterations)", 0, 0)
        ax.set_ylabel("colony")
        ax.yaxis.set_major_locator(MaxNLocator(10, integer=True))
        ax.grid(False)

    def timeline(self, ax: Axes) -> None:
        clock, rows = (
            "iteration" if self._inline else "seconds",
            {name: n for n, name in enumerate(self._rows)},
        )
        received = [event for event in self._log.events["received"] if event["colony"] in rows]
        whole = self._result.iterations if self._inline else self._result.seconds
        end = 1.02 * (max((event[clock] for event in received), default=whole) or 1e-3)
        for colony, row in rows.items():
            ax.broken_barh([(0, end)] * (colony != "hub"), (row - 0.2, 0.4), color=BUSY)
            own = (event for event in received if event["colony"] == colony and not self._inline)
            waits = [(event["seconds"] - event["waited"], event["waited"]) for event in own]
            ax.broken_barh(waits, (row - 0.2, 0.4), facecolor=WAITING)
        sent = {(e["colony"], e["to"], e["round"]): e[clock] for e in self._log.events["sent"]}
        messages = [
            (edge, e[clock])
            for e in received
            if (edge := (e["from"], e["colony"], e["round"])) in sent and edge[0] in rows
        ]
        segments = [
            [(sent[edge], rows[edge[0]]), (taken, rows[edge[1]])] for edge, taken in messages
        ]
        ax.add_collection(LineCollection(segments, colors="#777777", linewidths=0.6))
        ax.plot(
            *np.reshape([each[1] for each in segments], (-1, 2)).T,
            ".",
            color="#777777",
            markersize=4,
        )
        style.rows(ax, [name if name == "hub" else self._name(name) for name in rows])
        style.scale(ax, "x", "time (iterations)" if self._inline else self._seconds, 0, end)
        ax.set_xlim(0, end)
        keys: dict[str, Any] = {"searching": Patch(color=BUSY)}
        keys |= {} if self._inline else {"waiting for a message": Patch(color=WAITING)}
        keys["message, taken in at the dot"] = Line2D([], [], color="#777777", lw=0.6, marker=".")
        style.legend(ax, list(keys.values()), list(keys))

    def entropy(self, ax: Axes) -> None:
        self._curves(ax, self._log.by_colony("sample", "entropy"), "default")
        ax.set(ylabel="entropy (bits a variable)", ylim=(0, None))
        style.scale(ax, "x", "time (iterations)", 0, 0)

    def distance(self, ax: Axes) -> None:
        sketches: dict[int, list[str]] = defaultdict(list)
        form, colonies = (1, 1, False), compared(self._log.colonies)
        for event in self._log.events["sample"]:
            if "sketch" in event and event["colony"] in colonies:
                sketches[event["iteration"]].append(event["sketch"])
                form = event["sketched"], event["width"], event.get("paired", False)
        iterations = sorted(each for each in sketches if sketches[each][1:])
        shares = [mean_distance(sketches[each], *form) for each in iterations]
        handles = {"distance": ax.plot(iterations, shares, color="black", linewidth=1)[0]}
        rounds = self._log.round_iterations
        for iteration in rounds if len(rounds) <= 40 else ():
            handles["round"] = ax.axvline(iteration, color=FAINT, linewidth=0.6, zorder=1)
        ax.grid(False, axis="x")
        ax.set(ylabel=f"{self._parts} that differ (%)", ylim=(0, None))
        ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        style.scale(ax, "x", "time (iterations)", 0, 0)
        style.legend(ax, list(handles.values()), list(handles))

    def series(self, ax: Axes, name: str, curves: dict[int, Curve]) -> None:
        handles = self._curves(ax, curves, "default")
        if curves.keys() - self._colours.keys():  # the grey ones cannot be told apart
            mean = np.array(mean_curve(curves.values())).T
            handles["mean"] = ax.plot(*mean, color="black", lw=1.2, zorder=5)[0]
        if min(map(len, curves.values()), default=0) <= DOTTED:  # one point makes no line
            for line in ax.lines:
                if np.isfinite(line.get_xdata()).sum() <= DOTTED or line.get_color() == FAINT:
                    line.set_marker(".")
        style.legend(ax, list(handles.values()), list(handles))
        style.scale(ax, "x", "time (iterations)", 0, 0)
        ax.set_xlim(0, 1.02 * max(self._result.iterations, 1))
        style.scale(ax, "y", style.text(name), *ax.dataLim.intervaly)

    def _curves(self, ax: Axes, curves: dict[int, Curve], drawstyle: str) -> dict[str, Line2D]:
        """Draw a curve for every colony: the named ones in colour, above all others in grey.
        Return the lines of the legend."""
        handles = {}
        for place, (colony, colour) in enumerate(self._colours.items()):
            if colony in curves:
                wins = colony == self._winner
                look = {"color": colour, "lw": 1 + wins, "zorder": 3 + wins, "drawstyle": drawstyle}
                look["linestyle"] = "-" if wins else DASHES[place % len(DASHES)]
                handles[self._name(colony)] = ax.plot(*np.array(curves[colony], float).T, **look)[0]
        others = [
            np.array([*each, (np.nan,) * 2], float)
            for n, each in curves.items()
            if n not in self._colours
        ]
        if others:
            (line,) = ax.plot(*np.vstack(others).T, color=FAINT, lw=0.4, drawstyle=drawstyle)
            handles[f"{len(others):,} other colonies" if others[1:] else "another colony"] = line
        style.legend(ax, list(handles.values()), list(handles))
        return handles

    def _name(self, colony: int) -> str:
        return f"colony {colony}" + " (winner)" * (
            colony == self._winner and self._log.colonies > 1
        )


def _constraint_name(violated: dict[str, Any]) -> str:
    cost = "hard" if violated["cost"] is None else f"cost {violated['cost']:,}"
    return f"{violated['constraint']} ({cost})"
