"""A study's summary as a table for a paper. It needs only the package booktabs."""

import re

from actors.output.tables import latex_table, latex_text
from actors.reports.study_tables import a12_text, lowest
from actors.studies.analysis.comparisons import BETTER, WORSE
from actors.studies.analysis.findings import TWO_SIGNS, counted, number, p_text, percent
from actors.studies.analysis.sample import Sample
from actors.studies.analysis.statistics import Analysis, Line
from actors.studies.records import short_names

MARKS = {BETTER: r"\,$\downarrow$", WORSE: r"\,$\uparrow$"}
PAGE_ROWS = 42  # a longer table goes on in another
WIDE = 66  # characters in a row, above which the type is smaller


def summary_tex(sample: Sample, analysis: Analysis) -> str:
    manifest, lines = sample.manifest, analysis.lines
    keys = short_names(manifest.varied).values()
    head = [_words(each[:1].upper() + each[1:]) for each in ("variant", *keys)]
    left, best = len(head), lowest([line.mean_gap for line in lines])
    head += ["Mean gap", *(["Difference", "Cost", "$A_{12}$", "$p$"] if analysis.tested else [])]
    body = []
    for n, (each, line) in enumerate(zip(manifest.configurations, lines, strict=True)):
        names = [each.variant, *(each.values.get(key, "") for key in manifest.varied)]
        body.append([*map(_words, names), *_figures(line, n in best)][: len(head)])

    width = sum(
        max(len(re.sub(r"\\\w+|[${}]", "", c)) for c in cells) for cells in zip(*body, strict=True)
    )
    style = (r"\scriptsize" if width > WIDE else r"\footnotesize") + r"\setlength{\tabcolsep}{3pt}"
    floats = []
    for start in range(0, len(body), PAGE_ROWS):
        caption = f"{_words(manifest.title)}, continued." if start else _caption(sample, analysis)
        tabular = latex_table([head, *body[start : start + PAGE_ROWS]], left)
        opening = [r"\begin{table}", r"\centering", rf"\caption{{{caption}}}", r"\smallskip", style]
        floats.append("\n".join([*opening, tabular + r"\end{table}", ""]))
    return "\n".join(floats)


def _figures(line: Line, is_best: bool) -> list[str]:
    gap, reach = number(line.mean_gap), number((line.gap_high - line.gap_low) / 2)
    gap = (rf"\textbf{{{gap}}}" if is_best else gap) + (
        "" if reach == "-" else rf"\,$\pm$\,{reach}"
    )
    if line.p_holm is None:
        return [gap, line.verdict, "", "", ""]
    low, high = (_math(number(end, "+")) for end in (line.difference_low, line.difference_high))
    difference = _math(number(line.difference, "+")) + "*" * bool(line.balanced)
    difference += "" if "--" in (low, high) else f" [{low}, {high}]"
    cost, p = _math(percent(line.relative_difference)), _math(p_text(line.p_holm))
    cost += r"$^\dagger$" * line.has_two_signs
    return [gap, difference, cost, a12_text(line), p + MARKS.get(line.verdict, "")]


def _caption(sample: Sample, analysis: Analysis) -> str:
    manifest = sample.manifest
    instances, seeds = len(manifest.instances), len(manifest.seeds)
    size = f"{counted(instances, 'instance')} with {counted(seeds, 'seed')}"
    known = all(each.best_known is not None for each in manifest.instances)
    title = _words(manifest.title[:1].upper() + manifest.title[1:])
    caption = (
        f"{title}: the mean gap to the best {'known cost' if known else 'cost seen'} on {size}, "
        r"with its 95\% interval."
    )
    if analysis.tested:
        caption += (
            r" The lowest is bold. Differences from the baseline have simultaneous 95\% intervals, "
            "and are also given as a share of its cost. $A_{12}$ is the chance of beating the "
            "baseline, and $p$ is from a paired randomisation test with Holm's correction; "
            r"$\downarrow$ is better, and $\uparrow$ worse."
        )
    if any(line.balanced for line in analysis.lines):
        caption += " In differences marked *, each instance is scaled to the mean spread."
    if any(line.has_two_signs for line in analysis.lines):
        caption += rf" Where marked $\dagger$, {TWO_SIGNS}"
    return caption


def _words(name: object) -> str:
    return latex_text(re.sub(r"(?<=[^\W_])_(?=[^\W_])", " ", str(name)))


def _math(figure: str) -> str:
    """Set a number in mathematics, where it has a real minus sign."""
    return "--" if figure == "-" else "${" + figure.replace(",", "{,}").replace("%", r"\%") + "}$"
