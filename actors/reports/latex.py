"""A study's tables for a paper: the summary, and the mean gaps by instance."""

from collections.abc import Iterator
from itertools import count

from actors.reports import latex_layout as layout
from actors.reports.latex_layout import GUTTER, Page, name, widths
from actors.reports.study_tables import a12_text, lowest
from actors.studies.analysis.comparisons import BETTER, WORSE
from actors.studies.analysis.findings import TWO_SIGNS, counted, number, p_text, percent
from actors.studies.analysis.sample import Sample, mean
from actors.studies.analysis.statistics import Analysis, Line
from actors.studies.records import short_names

MARKS = {BETTER: r"\,$\downarrow$", WORSE: r"\,$\uparrow$"}
INTERVAL, COST, A12 = r"95\% interval", "Cost", "A12"
OPTIONAL = (A12, INTERVAL, COST)  # columns that give way, in this order, to fit the width
NAME_WIDTH = 75.0  # points; to give names so much, a table leaves out columns or goes on in another
HEAD_WIDTH = 42.0  # points, in which a variant's name is wrapped above its column
Columns = dict[str, list[str]]


def summary_tex(sample: Sample, analysis: Analysis, page: Page) -> str:
    manifest = sample.manifest
    keys = short_names(manifest.varied)
    heads = [name(each[:1].upper() + each[1:]) for each in ("variant", *keys.values())]
    apart = [heads] + [
        [name(each.variant), *(name(each.values.get(key, "")) for key in keys)]
        for each in manifest.configurations
    ]
    together = [[name(", ".join(["Variant", *keys.values()]))]]
    together += [[", ".join(filter(None, row))] for row in apart[1:]]
    if len({tuple(row) for row in together}) < len(together):  # then values alone do not tell
        together = [heads[:1], *([name(label)] for label in sample.labels)]
    for names in (apart, together):  # the varied keys have columns of their own, if those fit
        figures, room = _fitted(names, _figures(sample, analysis), page)
        if room >= min(widths(names)[0], HEAD_WIDTH):
            break
    head, *body = (left + right for left, right in zip(names, _rows(figures), strict=True))

    room = max(room, HEAD_WIDTH) - GUTTER
    head[0] = layout.wrapped(head[0], room, anchor="b")
    caption, floats = _summary_caption(sample, analysis, figures), []
    for part, rows in enumerate(layout.pages(body, room), 1):
        label = page.label("summary", part)
        floats.append(layout.floating([head, *rows], len(names[0]), caption, label, across=False))
        caption = f"{_title(sample)}, continued."
    return "\n".join(floats)


def _fitted(names: list[list[str]], figures: Columns, page: Page) -> tuple[Columns, float]:
    """Return the columns of figures that fit beside the names, and the room for the first."""
    first, *keys = widths(names)
    wanted = max(min(first, NAME_WIDTH), layout.widest_word(row[0] for row in names) + GUTTER)
    for optional in OPTIONAL:
        if wanted + sum(keys) + sum(widths(_rows(figures))) > page.points:
            figures = {head: cells for head, cells in figures.items() if head != optional}
    return figures, page.points - sum(keys) - sum(widths(_rows(figures)))


def by_instance_tex(sample: Sample, page: Page) -> str:
    """Return a row for each instance and a column for each variant, in as many tables as needed."""
    means = mean(sample.gap, axis=2)
    best = [lowest(each.tolist()) for each in means.T]
    names = ["Instance", *(name(each.name) for each in sample.manifest.instances)]
    costs = ["Best", *(_math(f"{cost:,}") for cost in sample.best)]
    columns = [
        [name(label), *(_bold(number(gap), n in best[i]) for i, gap in enumerate(means[n]))]
        for n, label in enumerate(sample.labels)
    ]
    sizes = [_column_width(each) for each in columns]
    name_width, cost_width = widths(list(zip(names, costs, strict=True)))
    fixed = min(name_width, NAME_WIDTH) + cost_width
    across = fixed + sum(sizes) > page.points
    points = page.points_across if across else page.points

    caption = (
        f"{_title(sample)}: the mean {_gap(sample)} on each instance, over "
        f"{counted(len(sample.manifest.seeds), 'seed')}."
    ) + " The lowest of each instance is bold." * any(best)
    caption = f"{caption} {_missing(sample)}".strip()
    floats, parts = [], count(1)
    for chosen in _fitting(sizes, points - fixed):
        head, *body = map(list, zip(names, costs, *(columns[n] for n in chosen), strict=True))
        head[2:] = [layout.wrapped(columns[n][0], sizes[n] - GUTTER, "left", "b") for n in chosen]
        room = max(points - cost_width - sum(sizes[n] for n in chosen), HEAD_WIDTH)
        for rows in layout.pages(body, room - GUTTER):
            label = page.label("by-instance", next(parts))
            floats.append(layout.floating([head, *rows], 1, caption, label, across))
            caption = f"{_title(sample)}: the mean gap on each instance, continued."
    return "\n".join(floats)


def _column_width(column: list[str]) -> float:
    head, *cells = column
    wrapped = max(
        min(layout.width_of(head), HEAD_WIDTH), min(layout.widest_word([head]), NAME_WIDTH)
    )
    return max(wrapped, *map(layout.width_of, cells)) + GUTTER


def _fitting(sizes: list[float], room: float) -> Iterator[list[int]]:
    """Split columns of these widths into runs that fit."""
    run: list[int] = []
    for n, size in enumerate(sizes):
        if run and sum(sizes[each] for each in run) + size > room:
            yield run
            run = []
        run.append(n)
    yield run


def _figures(sample: Sample, analysis: Analysis) -> Columns:
    lines = analysis.lines
    best = lowest([line.mean_gap for line in lines])
    gaps = [_mean_gap(line, n in best) for n, line in enumerate(lines)]
    columns = {r"Gap (\%)" if sample.in_percent else "Mean gap": gaps}
    if analysis.tested:
        tests = zip(*map(_test, lines), strict=True)
        columns |= dict(zip(("Diff.", INTERVAL, COST, A12, "$p$"), map(list, tests), strict=True))
    return columns


def _mean_gap(line: Line, is_best: bool) -> str:
    reach = number((line.gap_high - line.gap_low) / 2)
    return _bold(number(line.mean_gap), is_best) + ("" if reach == "-" else rf"\,$\pm$\,{reach}")


def _test(line: Line) -> list[str]:
    if line.p_holm is None:
        return ["base" if line.verdict == "baseline" else "--", "", "", "", ""]
    low, high = (_math(number(end, "+")) for end in (line.difference_low, line.difference_high))
    return [
        _math(number(line.difference, "+")) + "*" * bool(line.balanced),
        "--" if "--" in (low, high) else f"{{[}}{low}, {high}]",
        _math(percent(line.relative_difference)) + r"$\dagger$" * line.has_two_signs,
        a12_text(line),
        _math(p_text(line.p_holm)) + MARKS.get(line.verdict, ""),
    ]


def _summary_caption(sample: Sample, analysis: Analysis, columns: Columns) -> str:
    instances, seeds = len(sample.manifest.instances), len(sample.manifest.seeds)
    size = f"{counted(instances, 'instance')} with {counted(seeds, 'seed')}"
    sentences = [rf"{_title(sample)}: the mean {_gap(sample)} on {size}, with its 95\% interval."]
    sentences.append(_missing(sample))
    if analysis.tested:
        sentences += [
            "The lowest is bold. Diff.\\ is the difference from the baseline"
            + ", in percentage points" * sample.in_percent
            + r", with simultaneous 95\% intervals" * (INTERVAL in columns)
            + ".",
            "Cost is the difference as a share of the baseline's cost." * (COST in columns),
            "A12 is the chance of beating the baseline." * (A12 in columns),
            "The $p$-value is from a paired randomisation test with Holm's correction; "
            r"$\downarrow$ is better, and $\uparrow$ worse.",
        ]
    if any(line.balanced for line in analysis.lines):
        sentences.append("In differences marked *, each instance is scaled to the mean spread.")
    if COST in columns and any(line.has_two_signs for line in analysis.lines):
        sentences.append(rf"Where marked $\dagger$, {TWO_SIGNS}")
    return " ".join(filter(None, sentences))


def _missing(sample: Sample) -> str:
    count = (
        f"Of the {sample.done.size:,} trials, {int((~sample.done).sum()):,} failed or are missing"
    )
    return "" if sample.done.all() else f"{count}, so not all means are over the same ones."


def _title(sample: Sample) -> str:
    title = sample.manifest.title
    return name(title[:1].upper() + title[1:])


def _gap(sample: Sample) -> str:
    known = all(each.best_known is not None for each in sample.manifest.instances)
    unit = " in percent" * sample.in_percent
    return f"gap{unit} to the best {'known cost' if known else 'cost seen'}"


def _rows(columns: Columns) -> list[list[str]]:
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _bold(figure: str, is_best: bool) -> str:
    text = "--" if figure == "-" else figure.replace("-", "$-$")
    return rf"\textbf{{{text}}}" if is_best else text


def _math(figure: str) -> str:
    """Set a number in mathematics, where it has a real minus sign."""
    return "--" if figure == "-" else "${" + figure.replace(",", "{,}").replace("%", r"\%") + "}$"
