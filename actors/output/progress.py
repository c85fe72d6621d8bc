"""Shows how far a long series of trials or requests has got, and the time that is left."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from time import monotonic

from actors.output import terminal

LINE_SECONDS, BAR_SECONDS = 10.0, 0.1


@contextmanager
def showing_progress(
    done: int, total: int, things: str, shown: bool
) -> Iterator[Callable[[], None]]:
    """Show progress during the block, which gets a function to call as each thing is done."""
    began, before, shown_at = monotonic(), done, monotonic()
    live = shown and terminal.is_live()

    def advance() -> None:
        nonlocal done, shown_at
        done, now = done + 1, monotonic()
        if shown and (now > shown_at + (BAR_SECONDS if live else LINE_SECONDS) or done == total):
            left = timedelta(seconds=round((now - began) / (done - before) * (total - done)))
            text, shown_at = f"{done:,} of {total:,} {things}, {left} left", now
            draw(text) if live else terminal.say(text)

    if not live:
        yield advance
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress

    # No thread refreshes it, since workers are forked while it is shown.
    bar = Progress(
        BarColumn(),
        "{task.description}",
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    task = bar.add_task(f"{done:,} of {total:,} {things}", total=total, completed=done)

    def draw(text: str) -> None:
        bar.update(task, completed=done, description=text, refresh=True)

    with bar:
        yield advance
