"""The `antsat` command: `antsat run ...` is `python -m actors.run ...`."""

import sys
from importlib import import_module

from actors.commands import shell
from actors.output import terminal
from core.errors import InputError, excerpt, suggest

COMMANDS = {
    "run": "run a scenario",
    "study": "compare variants of a scenario over instances and seeds",
    "report": "draw the report of a run or a study",
    "solve": "solve a file, as an anytime solver of the MaxSAT Evaluation",
    "admit": "admit connection requests one at a time, by rerouting",
    "lab": "start runs from a page in your browser, and watch them",
}


def dispatch(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        lines = terminal.columns([[f"  antsat {c}", text] for c, text in COMMANDS.items()], left=2)
        terminal.publish("\n".join(["usage:", *lines, "Each takes --help and --version."]))
        return shell.FINISHED if arguments else shell.BAD_INPUT
    name, *rest = arguments
    if name == "--version":
        shell.print_version()
        return shell.FINISHED
    if name not in COMMANDS:
        raise InputError(f"unknown command {excerpt(name)}; {suggest(name, COMMANDS)}")
    module = "actors.lab.command" if name == "lab" else f"actors.commands.{name}"
    code: int = import_module(module).main(rest)
    return code


def main() -> None:
    shell.run_and_exit(dispatch, sys.argv[1:])


if __name__ == "__main__":
    main()
