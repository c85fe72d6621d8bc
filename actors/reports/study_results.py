"""What `load_study` returns: a stored study as tidy tables and as figures."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING
from warnings import warn

from actors.reports.analysed import Analysed
from actors.reports.study_tables import overview
from actors.studies.records import checked_targets
from actors.studies.rows import Row
from actors.studies.stored import StoredStudy
from core.errors import InputError, InputWarning, excerpt, suggest

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class StudyResults:
    """A study's trials and statistics. Each table is a list of dictionaries, ready for pandas."""

    def __init__(self, stored: StoredStudy) -> None:
        self._study = Analysed(stored)
        for caution in filter(None, [self._study.left_out, stored.holes()]):
            warn(caution, InputWarning, stacklevel=3)

    @cached_property
    def trials(self) -> list[Row]:
        """The rows of `trials.csv`."""
        return self._study.trials()

    @cached_property
    def improvements(self) -> list[Row]:
        """A row for each new best cost of each trial."""
        stored, rows = self._study.stored, self._study.rows
        return [row for record in stored.records for row in rows.improvements(record)]

    @cached_property
    def summary(self) -> list[Row]:
        """The rows of `summary.csv`: each variant, and its test against the baseline."""
        return self._study.summary()

    @cached_property
    def comparisons(self) -> list[Row]:
        """The rows of `comparisons.csv`: the test of each pair of variants."""
        return self._study.comparisons()

    @cached_property
    def by_instance(self) -> list[Row]:
        """The rows of `by_instance.csv`: each variant's mean gap on each instance."""
        return self._study.by_instance()

    def select(
        self,
        variants: str | Iterable[str] | None = None,
        instances: str | Iterable[str] | None = None,
        baseline: str | None = None,
    ) -> "StudyResults":
        """Return a part of the study, with its statistics computed as if nothing else had run."""
        name = None if baseline is None else str(baseline)
        return StudyResults(self._study.stored.selected(_names(variants), _names(instances), name))

    def plot(
        self, name: str, ax: "Axes | None" = None, targets: float | Iterable[float] | None = None
    ) -> "Axes":
        """Draw the report's figure with this file name on `ax`, or on new axes, and return those.

        `targets` are the gaps that count as reached, in the study's unit.
        """
        from matplotlib.axes import Axes

        from actors.reports.plots import new_axes
        from actors.reports.study_figures import study_plots

        if not isinstance(ax, Axes | None):
            raise InputError(f"ax must be one of matplotlib's Axes, not {excerpt(ax)}")
        study = self._study
        histories = study.histories if targets is None else study.towards(checked_targets(targets))
        plots = {each.name: each for each in study_plots(study.sample, study.analysis, histories)}
        if (stem := str(name).removesuffix(".pdf").removesuffix(".svg")) not in plots:
            raise InputError(f"this study has no figure {excerpt(name)}; {suggest(stem, plots)}")
        plots[stem].draw(ax := ax or new_axes())
        return ax

    def __repr__(self) -> str:
        return "\n".join(overview(self._study.sample, self._study.analysis).lines())

    def _repr_html_(self) -> str:
        return overview(self._study.sample, self._study.analysis).as_html()


def _names(given: str | Iterable[str] | None) -> list[str] | None:
    if given is None:
        return None
    many = isinstance(given, Iterable) and not isinstance(given, str)
    return list(map(str, given if many else [given]))
