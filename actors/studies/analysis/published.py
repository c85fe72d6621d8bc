"""Compares a study's figures with those that a paper published."""

from collections import defaultdict

import numpy as np

from actors.studies.analysis.findings import number
from actors.studies.analysis.sample import Sample, mean

Rows = list[list[str]]


def paper_tables(sample: Sample) -> tuple[Rows, Rows] | None:
    """Return a table with a row for each variant, and one with a row for each published figure.

    A tree search is judged as the papers judge it, by its best partial assignment.
    """
    overall = [["variant", "figure", "published gap", "our gap", "published weight", "our weight"]]
    detail = [["variant", "instance", "published weight", "our weight", "difference"]]
    for n, label in enumerate(sample.labels):
        rows: dict[str, list[tuple[float, float, float]]] = defaultdict(list)
        figure = "mean"
        for i, instance in enumerate(sample.manifest.instances):
            paper = instance.published
            if paper and label in paper.weights and sample.done[n, i].any():
                top = instance.soft_weight - sample.best[i]
                partial = sample.measures["partial_weight"][n, i]
                weights = np.where(np.isnan(partial), top - sample.absolute_gap[n, i], partial)
                figure = "best run" if label in paper.best_of else "mean"
                ours = np.nanmax(weights) if label in paper.best_of else mean(weights)
                rows[paper.row].append((top, paper.weights[label], float(ours)))
        for name, members in rows.items():
            _, theirs, ours = np.mean(members, axis=0)
            change = f"{ours / theirs - 1:+.2%}" if theirs else "-"
            detail.append([label, name, _weight(theirs), _weight(ours), change])
        if rows:
            top, theirs, ours = np.mean([each for members in rows.values() for each in members], 0)
            gaps = number(top - theirs), number(top - ours)
            overall.append([label, figure, *gaps, _weight(theirs), _weight(ours)])
    return (overall, detail) if detail[1:] else None


def _weight(value: float) -> str:
    return f"{value:,.0f}" if value >= 1000 else f"{value:.2f}"
