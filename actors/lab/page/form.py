"""The form that starts runs. Its fields follow the draft, which checks each change."""

import shlex
from collections.abc import Callable, Sequence
from typing import Any

from nicegui import ui

from actors.lab.fields import Field
from actors.lab.folders import Run
from actors.lab.page.charts import heading, warnings_text
from actors.lab.state import Lab
from actors.output.files import as_yaml
from actors.output.repeating import run_command
from actors.output.terminal import printable
from core.errors import InputError, listing

SECTIONS = ("scenario", "instance", "algorithm", "topology", "run")  # the last takes all other keys
NARROW_LETTERS = 9  # that fit into a menu of half the form's width


class FieldView:
    """A field with its help and its error."""

    def __init__(self, field: Field, on_change: Callable[[str, str], None]) -> None:
        self._field, self._on_change = field, on_change
        label = printable(_label(field.key))
        self.input: Any
        with ui.element().classes("field") as self.box:
            if field.options:
                self.input = ui.select(list(field.options), label=label, value=field.text)
                self.input.props("options-dense transition-duration=0")
            else:
                self.input = ui.input(label, value=field.text).props("spellcheck=false")
            self._error = ui.label().classes("error").props("role=alert")
            self._help = ui.label().classes("summary" if field.selector else "help")
        self.input.props("dense outlined stack-label").on_value_change(self._changed)
        self.input.props["aria-describedby"] = f"{self._error.html_id} {self._help.html_id}"
        self.box.props["data-key"] = field.key
        is_long = any(len(each) > NARROW_LETTERS for each in field.options)
        if is_long or field.selector or field.key.endswith(".file"):
            self.box.classes("wide")

    def show(self, field: Field, error: str) -> None:
        earlier, self._field = self._field, field
        if field.options != earlier.options:
            self.input.set_options(list(field.options), value=field.text)
        self.input.value = field.text
        self._help.text, self._error.text = printable(field.help), printable(error)

    def _changed(self) -> None:
        if self.input.value is not None and self.input.value != self._field.text:
            self._on_change(self._field.key, self.input.value)


class Section:
    """The usual fields of one part of the scenario, and the others folded away."""

    def __init__(self, name: str, on_change: Callable[[str, str], None]) -> None:
        self._on_change = on_change
        self._fields: list[Field] = []
        self._errors: dict[str, str] = {}
        self._views: dict[tuple[str, bool, bool], FieldView] = {}
        with ui.element().classes("section") as self._box:
            self._usual = ui.element().classes("fields")
            with fold(f"More of the {name}").on_value_change(self._arrange) as self._fold:
                self._folded = ui.element().classes("fields")

    def show(self, fields: list[Field], errors: dict[str, str]) -> None:
        self._fields, self._errors = fields, errors
        self._box.visible = bool(fields)
        self._fold.visible = any(not field.usual for field in fields)
        if any(field.key in errors and not field.usual for field in fields):
            self._fold.open()
        self._arrange()

    def _arrange(self) -> None:
        """A field that stays keeps its element, and with that the focus. Folded ones have none,
        since the browser goes through all elements for each frame of a run."""
        earlier, self._views = self._views, {}
        for container, usual in ((self._usual, True), (self._folded, False)):
            shown = [e for e in self._fields if e.usual == usual and (usual or self._fold.value)]
            for place, field in enumerate(shown):
                with container:
                    kind = field.key, bool(field.options), usual
                    view = (
                        earlier.pop(kind) if kind in earlier else FieldView(field, self._on_change)
                    )
                if container.default_slot.children[place] is not view.box:
                    view.box.move(container, place)
                view.show(field, self._errors.get(field.key, ""))
                self._views[kind] = view
        for view in earlier.values():
            view.box.delete()


def fold(text: str) -> ui.expansion:
    return ui.expansion(text).props("dense dense-toggle :duration=0")


class Form:
    def __init__(self, lab: Lab, on_start: Callable[[Run], None]) -> None:
        self._lab, self._draft, self._on_start = lab, lab.draft.copy(), on_start
        with ui.element().classes("line top"):
            heading("antsat lab", 1).classes("grows")
            ui.button("Start", on_click=self._start).props("unelevated no-caps :ripple=false")
            self._refusal = ui.label().classes("error").props("role=alert")
        self._sections = {name: Section(name, self._set) for name in SECTIONS}
        self._cautions = ui.label().classes("warning")
        with ui.element() as self._preview:
            self._note = ui.label().classes("caption")
            self._command = ui.label().classes("code command")
            with fold("The scenario as YAML"):
                self._yaml = ui.label().classes("code yaml")
        self._show()

    def _set(self, key: str, text: str) -> None:
        self._draft.set(key, text)
        self._lab.draft = self._draft
        self._show()

    def _start(self) -> None:
        self._draft.reread()
        self._show()
        if errors := self._draft.checked.errors:
            self._refusal.text = f"First correct {printable(listing(errors))}."
            return
        try:
            self._on_start(self._lab.start(self._draft))
        except InputError as error:
            self._refusal.text = printable(error)

    def _show(self) -> None:
        fields, errors, scenario, commands, cautions = self._draft.checked
        for name, section in self._sections.items():
            section.show([each for each in fields if _section(each.key) == name], errors)
        self._refusal.text = ""
        self._cautions.text = warnings_text(cautions)
        self._preview.visible = scenario is not None
        if scenario:
            later = f" The others have the seeds up to {scenario.seed + len(commands) - 1}."
            first = f"The first run is this command.{later}"
            self._note.text = first if commands[1:] else "Start runs this command."
            self._command.text = _in_lines(commands[0], self._lab.plugins)
            self._yaml.text = "\n".join(map(printable, as_yaml(scenario.resolved()).split("\n")))


def _in_lines(words: Sequence[str], plugins: Sequence[str]) -> str:
    """Return a command with a line for each flag, since the form is narrow."""
    flags = [*zip(words[1::2], words[2::2], strict=True), *(("--plugin", e) for e in plugins)]
    return " \\\n  ".join(map(printable, [run_command(words[:1]), *map(shlex.join, flags)]))


def _section(key: str) -> str:
    return first if (first := key.partition(".")[0]) in SECTIONS else SECTIONS[-1]


def _label(key: str) -> str:
    """Leave out the part of a key that the field above it gives: its choice."""
    *blocks, last = key.split(".")
    if key.endswith(".file") or last.isdecimal() or blocks in (["stop"], ["cluster"]):
        return key.replace(".", " ")
    return f"local_search.{last}" if blocks[-1:] == ["local_search"] else last
