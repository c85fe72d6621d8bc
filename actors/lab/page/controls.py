"""The controls that play, pause and scrub a run."""

import re
from collections.abc import Callable
from typing import Any

from nicegui import ui
from nicegui.events import ValueChangeEventArguments

from actors.lab.page.charts import apart, button
from actors.lab.playback import Playback


class Controls:
    def __init__(self, on_use: Callable[[], None]) -> None:
        self._on_use = on_use
        self._playback: Playback | None = None
        self._is_showing = self._is_typing = False
        with apart().classes("line controls"):
            self._play = button("Play", self._on_play).classes("play")
            self._slider = ui.slider(min=1, max=2, value=1, on_change=self._on_scrub)
            self._slider.props("aria-label=Iteration dense").classes("grows")
            self._number = ui.input("iteration", on_change=self._on_scrub).classes("iteration")
            self._number.props("dense outlined stack-label inputmode=numeric")
            self._number.on("focus", lambda: self._hold_number(True), [])
            for event in ("blur", "keydown.enter"):
                self._number.on(event, lambda: self._hold_number(False), [])
            button("Latest", lambda: self._use(Playback.follow))

    def show(self, playback: Playback) -> None:
        self._playback, self._is_showing = playback, True
        is_live = playback.chosen is None and playback.status.is_going
        self._play.text = "Pause" if playback.playing or is_live else "Play"
        if self._slider.props["max"] != playback.end:
            self._slider.props["max"] = playback.end
        if self._number.props.get("suffix") != (suffix := f"of {playback.end:,}"):
            self._number.props["suffix"] = suffix
        self._slider.value = playback.iteration
        if not self._is_typing:
            self._number.value = f"{playback.iteration:,}"
        self._is_showing = False

    def _hold_number(self, is_typing: bool) -> None:
        """While the user may be typing into the box, the run must not overwrite it."""
        self._is_typing = is_typing
        self._on_use()

    def _use(self, action: Callable[[Playback], None]) -> None:
        if self._playback:
            action(self._playback)
            self._on_use()

    def _on_play(self) -> None:
        self._use(Playback.pause if self._play.text == "Pause" else Playback.play)

    def _on_scrub(self, event: ValueChangeEventArguments[Any]) -> None:
        if self._is_showing:
            return
        self._is_typing = event.sender is self._number
        if re.fullmatch(r"\d{1,19}", digits := str(event.value).replace(",", "").strip()):
            self._use(lambda playback: playback.go_to(int(digits)))
