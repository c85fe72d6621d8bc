"""The charts of one run at one iteration. Each function returns options and a caption."""

from actors.lab.logs.curves import Points
from actors.lab.logs.events import Colony
from actors.lab.logs.timeline import NAMED, Moment
from actors.lab.page import charts
from actors.lab.page.charts import Drawing, Options, Point, axes, axis, iteration_axis, line
from actors.lab.playback import Playback
from actors.reports.style import COLOURS, FAINT, GREY

FEW_CITIES = 1000  # up to which a tour is drawn with a full line


def colour_of(colony: Colony, colonies: int) -> str:
    return GREY if colony == "hub" else COLOURS[colony % NAMED] if colonies <= NAMED else FAINT


def costs(playback: Playback, moment: Moment) -> Drawing:
    timeline, now = playback.timeline, moment.iteration
    whole = {colony: each.steps(playback.end) for colony, each in timeline.costs.items()}
    whole.pop("hub", None)
    best = timeline.best.steps(playback.end)
    feasible = any(not broken for _, (broken, _) in best)
    curves: dict[Colony, list[Point]] = {}
    for colony in whole.keys() & moment.ranks.keys():
        steps = [each for each in whole[colony] if each[0] <= now]
        steps.append((moment.lost.get(colony, now), moment.ranks[colony]))
        curves[colony] = charts.cost_points(steps, feasible)
    if timeline.colonies <= NAMED:
        caption = "Each colony's best cost so far, migrants included. Lower is better."
        series = [
            line([curves.get(n, [])], COLOURS[n], 1.8, steps=True) for n in range(timeline.colonies)
        ]
    else:
        caption = "Each colony's best cost so far is grey, and the best of all is blue."
        steps = [each for each in best if each[0] <= now]
        steps += [(now, min(moment.ranks.values()))] if moment.ranks else []
        lowest = line([charts.cost_points(steps, feasible)], COLOURS[0], 2, steps=True)
        series = [line(curves.values(), FAINT, 0.7, steps=True), lowest]
    ever = [y for each in (best, *whole.values()) for _, y in charts.cost_points(each, feasible)]
    y_axis = charts.cost_axis(ever, feasible)
    return axes(iteration_axis(playback.end), y_axis, [*series, _extent(ever)]), caption


def entropy(playback: Playback, moment: Moment) -> Drawing:
    curves, colonies = playback.timeline.diversity.entropies(), playback.timeline.colonies
    if not curves and moment.ranks:
        return None, "These colonies have no pheromone."
    caption = "It is high while the pheromone has no preference."
    if curves and colonies > NAMED:
        return _sampled(playback, {COLOURS[0]: curves[0]}, "bits"), f"The colonies' mean. {caption}"
    return _sampled(playback, {colour_of(n, colonies): curves[n] for n in curves}, "bits"), caption


def distance(playback: Playback, moment: Moment) -> Drawing:
    if playback.timeline.colonies == 1 and moment.ranks:
        return None, "There is only one colony."
    shares = [(x, 100 * share) for x, share in playback.timeline.diversity.distances()]
    caption = "How far the colonies' latest solutions lie apart. At 0, all search in one place."
    return _sampled(playback, {GREY: shares}, "% that differ"), caption


def tour(playback: Playback, moment: Moment) -> Drawing:
    assert playback.map
    points, shown = playback.map.points, moment.tour
    caption = "There is no tour yet."
    if shown:
        caption = f"Its length is {shown.cost:,}. It was found at iteration {shown.iteration:,}."
    elif not playback.timeline.has_tours and (shown := playback.latest_tour):
        caption = f"The log keeps no tours of this run. The latest has the length {shown.cost:,}."
    if playback.map.placed:
        caption += " The file gives no places, so these only approach its distances."
    cities = [each for each in shown.cities if 0 < each <= len(points)] if shown else []
    stops = [points[city - 1] for city in cities + cities[:1]]
    series = line([stops], COLOURS[0], 1.2 if len(points) <= FEW_CITIES else 0.5)
    return charts.plane(points, [series], 4), caption


def _sampled(playback: Playback, curves: dict[str, Points], unit: str) -> Options:
    """Draw curves of samples, each in the colour that is its key."""
    now, end = playback.iteration, playback.end
    series = [
        line([[(x, round(y, 4)) for x, y in points if x <= now]], colour, 1.4)
        for colour, points in curves.items()
    ]
    ever = [y for points in curves.values() for x, y in points if x <= end]
    return axes(iteration_axis(end), axis(unit, 0), [*series, _extent(ever)])


def _extent(values: list[float]) -> Options:
    """Return a series that shows nothing, and keeps the scale still while a run is played."""
    ends = [(0, min(values)), (0, max(values))] if values else []
    return {"type": "scatter", "data": ends, "symbol": "none", "silent": True}
