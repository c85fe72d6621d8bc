"""What the form holds: a scenario, and changes to it that are read just as `--set` reads them."""

import json
import re
import secrets
from contextlib import suppress
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from actors.commands import shell
from actors.lab.fields import A_FILE, INSTANCE_FILE, Field, FieldMaker
from actors.lab.typed_paths import as_argument, is_other_folder, is_stream, kind_of
from actors.scenario import shipped
from actors.scenario.catalog import Catalog
from actors.scenario.cautions import idle_settings
from actors.scenario.document import Document, from_text
from actors.scenario.model import Scenario
from actors.scenario.overrides import Editor, Override
from actors.scenario.reader import Builder, open_scenario, read_scenario
from core.errors import InputError
from core.parameters import Declaration, declarations
from core.problem import MAX_SAT
from core.problems import kind_named, likely_kind
from core.searcher import Algorithm

DEMO, SCENARIO_FILE = "ring_migrants", "scenario.file"
ON_EVERY_KIND = "max_min"  # the algorithm, if neither the last nor the default one applies
RUNS = Declaration(
    "runs", int, 1, "how many runs follow each other, each with the next seed", 1, 1000
)
Settings = dict[str, str]  # the text of each field that was changed, by its key


class Checked(NamedTuple):
    fields: list[Field]
    errors: dict[str, str]  # by the key of the field at fault
    scenario: Scenario | None = None  # if there are none
    commands: tuple[list[str], ...] = ()  # the arguments of `actors.run`, for each run
    cautions: tuple[str, ...] = ()


class Draft:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self._own = catalog, {"scenario": DEMO, SCENARIO_FILE: "", "runs": "1"}
        self._typed: Settings = {}
        self._selectors = {"algorithm": Algorithm.selector}  # by the key of each choice
        self._algorithms: dict[str, Settings] = {}  # of the kinds that were chosen before
        self._built: Scenario | None = None  # the last that was valid
        self._drawn_seed = secrets.randbelow(2**31)  # once, so that Start runs the command shown
        self._open()
        self.checked = self._check()

    def copy(self) -> "Draft":
        other = copy(self)
        other._own, other._typed = dict(self._own), dict(self._typed)
        return other

    @property
    def source(self) -> str:
        """The scenario, as the command names it."""
        name = self._own["scenario"]
        if name == A_FILE:
            return as_argument(self._own[SCENARIO_FILE])
        return str(shipped.files(shipped.SCENARIOS)[name]) if Path(name).is_file() else name

    def set(self, key: str, text: str) -> None:
        fields = {each.key: each for each in self.checked.fields}
        if key in self._own:
            self._own[key] = text
            if key != "runs":
                self._open()
        elif field := fields.get(key):
            for other in (key, *field.excludes):
                self._typed.pop(other, None)
            self._typed[key] = text
            if field.selector:
                self._selectors[key] = field.selector
            if key in ("instance", INSTANCE_FILE):
                self._fit_algorithm()
        self.checked = self._check()
        shown = {each.key for each in self.checked.fields}
        if self._typed.keys() - shown:  # they belonged to an earlier choice
            self._typed = {key: text for key, text in self._typed.items() if key in shown}
            self.checked = self._check()

    def reread(self) -> None:
        """Check again: files may have come, gone or been edited."""
        self._load()
        self.checked = self._check()

    def _open(self) -> None:
        self._typed, self._algorithms, self._built = {}, {}, None
        self._load()
        self._kind = self._chosen_kind() or MAX_SAT

    def _load(self) -> None:
        self._base: Document | InputError
        try:
            if not self.source:
                raise InputError("name a scenario file")
            if self._own["scenario"] == A_FILE and is_stream(self.source):
                raise InputError(f"{self.source}: this is a pipe or a device, and not a file")
            self._base = open_scenario(self.source)
        except InputError as error:
            self._base = error

    def _fit_algorithm(self) -> None:
        """Each kind of problem has its own settings of the algorithm, which it gets back. One that
        is new to the form keeps the algorithm's name, if that applies, and no more."""
        kind = self._chosen_kind()
        if kind is None or kind == self._kind:
            return
        others = _without(self._typed, "algorithm")
        own = {key: text for key, text in self._typed.items() if key not in others}
        self._algorithms = self._algorithms | {self._kind: own}
        old = next((e.text for e in self.checked.fields if e.key.startswith("algorithm")), "")
        fitting = self._catalog[Algorithm].fitting(kind)
        names = (old, kind_named(kind).algorithm, ON_EVERY_KIND, *fitting)
        name = next((each for each in names if each in fitting), ON_EVERY_KIND)
        self._kind, self._typed = kind, others | self._algorithms.get(kind, {"algorithm": name})

    def _chosen_kind(self) -> str | None:
        """Return the kind of the instance, unless it cannot be told yet."""
        chosen = {k: v for k, v in self._typed.items() if k in ("instance", INSTANCE_FILE)}
        with suppress(InputError):
            document = self._document()
            for override in self._overrides(chosen):
                Editor(document, self._catalog, _ignore).apply(override)
            given = document.data.get("instance")
            instance = Builder(document, self._catalog).instance(given, ("instance",))
            return kind_of(instance, self._catalog.problems)
        return None

    def _check(self) -> Checked:
        errors = self._errors()
        runs = 1
        try:
            runs = RUNS.convert(from_text(self._own["runs"], "runs").data)
            if self._built and not errors:
                declarations(Scenario)["seed"].convert(self._built.seed + runs - 1)
        except InputError as error:
            errors["runs"] = str(error)
        fields = self._fields()
        if errors or not self._built:
            return Checked(fields, errors)
        first = self._built.seed
        if runs > 1 or first == self._drawn_seed:
            words = self._words(_without(self._typed, "seed"))
            commands = tuple([*words, "--seed", str(first + each)] for each in range(runs))
        else:
            commands = (self._words(self._typed),)
        return Checked(fields, {}, self._built, commands, tuple(idle_settings(self._built)))

    def _errors(self) -> dict[str, str]:
        """Find every field's fault, by leaving out each faulty one and reading the rest again."""
        errors: dict[str, str] = {}
        settings = dict(self._typed)
        while isinstance(outcome := self._read(settings), InputError):
            key = self._culprit(settings, outcome)
            if key is None:
                is_own = self._own["scenario"] == A_FILE
                return errors or {SCENARIO_FILE if is_own else "scenario": str(outcome)}
            errors[key] = re.sub(r"^(--set \S+|.*?:\d+): ", "", str(outcome))
            if key == INSTANCE_FILE:  # the other fields may suit only the file's kind of problem
                return errors
            settings = _without(settings, key)
        self._built = outcome
        return errors

    def _culprit(self, settings: Settings, error: InputError) -> str | None:
        """Return the setting that an error names, or else the latest without which it is gone."""
        for key in (*settings, INSTANCE_FILE):
            if str(error).startswith(f"--set {key}: "):
                return key
        changing = (
            k for k in reversed(settings) if str(self._read(_without(settings, k))) != str(error)
        )
        return next(changing, None)

    def _read(self, settings: Settings) -> Scenario | InputError:
        try:
            document = self._document()
            scenario = read_scenario(document, self._overrides(settings), self._catalog, _ignore)
            kind = kind_of(scenario.instance, self._catalog.problems)
            if kind != likely_kind(scenario.instance):
                scenario = Builder(document, self._catalog).scenario(scenario.instance, kind)
        except InputError as error:
            return error
        has_seed = document.data.get("seed") is not None
        return scenario if has_seed else replace(scenario, seed=self._drawn_seed)

    def _document(self) -> Document:
        if isinstance(self._base, InputError):
            raise InputError(str(self._base))
        return self._base.part()

    def _overrides(self, settings: Settings) -> list[Override]:
        overrides = shell.overrides(self._assignments(settings))
        if (path := self._file(settings)) is not None:
            overrides.append(Override("instance", Document(path, {(): f"--set {INSTANCE_FILE}"})))
        return overrides

    def _file(self, settings: Settings) -> str | None:
        """Return the path that replaces the scenario's instance, if one does."""
        if settings.get("instance", A_FILE if INSTANCE_FILE in settings else "") != A_FILE:
            return None
        own = self._document().data.get("instance")
        path = as_argument(settings.get(INSTANCE_FILE, own if isinstance(own, str) else ""))
        if not path:
            raise InputError(f"--set {INSTANCE_FILE}: name an instance file")
        if is_other_folder(path):
            fault = "this is a folder, and only a CELAR instance may be one"
            raise InputError(f"--set {INSTANCE_FILE}: {fault}")
        return path

    def _assignments(self, settings: Settings) -> list[str]:
        """Return what follows each `--set`. A choice replaces its block, and so comes first."""
        assignments = []
        for key in sorted(settings, key=lambda each: each.count(".")):
            text = settings[key].strip() or "null"
            if key in self._selectors:
                name = text if re.fullmatch(r"[a-z]+(_\w+)*", text) else json.dumps(text)
                text = f"{{{self._selectors[key]}: {name}}}"
            if key != INSTANCE_FILE and (key, settings[key]) != ("instance", A_FILE):
                assignments.append(f"{key}={text}")
        return assignments

    def _words(self, settings: Settings) -> list[str]:
        words, path = [self.source], self._file(settings)
        words += ["--instance", path] if path else []
        return words + [word for each in self._assignments(settings) for word in ("--set", each)]

    def _fields(self) -> list[Field]:
        names = (*shipped.names(shipped.SCENARIOS), A_FILE)
        fields = [Field("scenario", self._own["scenario"], "It fills in the form below.", names)]
        if self._own["scenario"] == A_FILE:
            fields.append(Field(SCENARIO_FILE, self._own[SCENARIO_FILE], "the path of a YAML file"))
        maker = FieldMaker(self._catalog, self._kind, self._typed)
        if not isinstance(self._base, InputError):
            fields += maker.instance(self._built.instance if self._built else None)
        if self._built:
            fields += maker.others(self._built)
        return [*fields, Field("runs", self._own["runs"], f"{RUNS.help} ({RUNS.allowed()})")]


def _without(settings: Settings, key: str) -> Settings:
    """Leave out a setting, with those inside it."""
    return {k: v for k, v in settings.items() if k != key and not k.startswith(f"{key}.")}


def _ignore(_: str) -> None:
    """A choice replaces its whole block, so the editor never drops a key that it must warn of."""
