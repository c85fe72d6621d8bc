"""The command, or the call from Python, that repeats a study."""

import json
import os
import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any

from actors.scenario.overrides import Override
from actors.scenario.reader import Source


def repeating_command(
    source: Source, overrides: Sequence[Override], instances: Sequence[Any], plugins: Sequence[str]
) -> str:
    changes = [(each.key, each.value.data) for each in overrides]
    if isinstance(source, Mapping):
        given = {"instances": list(instances), "overrides": dict(changes), "plugins": list(plugins)}
        named = [f"{key}={value!r}" for key, value in given.items() if value]
        return f"antsat.study({', '.join([repr(dict(source)), *named])})"
    words = ["python", "-m", "actors.study", os.fspath(source)]
    if all(isinstance(each, str) for each in instances):
        words += ["--instances", *instances] if instances else []
    else:
        changes.append(("instances", list(instances)))
    words += [word for key, value in changes for word in ("--set", f"{key}={_as_yaml(value)}")]
    command = shlex.join(words + [word for each in plugins for word in ("--plugin", each)])
    return command.encode(errors="backslashreplace").decode()


def _as_yaml(value: Any) -> str:
    is_word = isinstance(value, str) and re.fullmatch(r"(?!true$|false$|null$)[a-z][\w./-]*", value)
    return value if is_word else json.dumps(value, ensure_ascii=False, default=str)
