"""The command line of `python -m actors.run`."""

import argparse
import json
import sys
from contextlib import redirect_stdout
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from actors.commands import shell
from actors.output import terminal
from actors.runs.signals import Interrupt
from actors.transport import transport_of

if TYPE_CHECKING:
    from actors.result import Result
    from actors.runs.launch import RunRequest
    from actors.scenario.document import Document


def parser() -> shell.Parser:
    parser = shell.Parser("run", "Run ant colonies on an instance, as a scenario says.")
    add = parser.add_argument
    add("scenario", nargs="?", metavar="SCENARIO", help="a YAML file, or a shipped scenario's name")
    add("--instance", type=Path, metavar="PATH", help="solve this file instead of the scenario's")
    parser.add_settings("topology.every=5")
    add("--seed", action="append", dest="set", type="seed={}".format, metavar="N", help="the seed")
    add("--out", type=Path, metavar="DIR", help="the run directory; by default a new one in runs/")
    add("--json", action="store_true", help="print the result as one JSON object")
    add("--quiet", action="store_true", help="show no progress")
    choices = "list all that a scenario can name; with a name, show its parameters"
    add("--list", nargs="?", const="", metavar="NAME", help=choices)
    add("--calibrate", action="store_true", help="measure this machine, and print a cluster block")
    add("--replay", type=Path, metavar="RUN_DIR", help="compute a stored run again, and compare")
    return parser


def main(arguments: list[str]) -> int:
    launched = shell.process_start()
    options = parser().parse_args(arguments)
    if options.list is not None:
        return _list(options.list, options.plugin)
    if options.replay:
        return _replay(options)
    if options.scenario is None:
        parser().error("name a scenario, such as ring_migrants")
    document = cache(partial(_open, options.scenario))  # it may be a pipe, so it is read once
    changes = {each.key: each.value.data for each in shell.overrides(options.set)}
    transport = transport_of(changes if "transport" in changes else document().data)
    if transport.launcher:
        return int(transport.module.launched(lambda: _run(options, document(), launched)))
    return _run(options, document(), launched)


def _open(scenario: str) -> "Document":
    from actors.scenario.reader import open_scenario

    return open_scenario(scenario)


def _list(name: str, plugins: list[str]) -> int:
    from actors.output.listing import details, overview
    from actors.scenario import shipped
    from actors.scenario.catalog import load_catalog
    from actors.scenario.plugins import read_plugins

    names = {
        "Shipped scenarios": shipped.names(shipped.SCENARIOS),
        "Shipped studies": shipped.names(shipped.STUDIES),
    }
    catalog = load_catalog(read_plugins(plugins))
    terminal.publish(details(catalog, name) if name else overview(catalog, names))
    return shell.FINISHED


def _run(options: argparse.Namespace, document: "Document", launched: float) -> int:
    from actors.runs.launch import RunRequest, launch

    request = RunRequest(
        document,
        shell.overrides(options.set),
        options.instance,
        options.plugin,
        options.out,
        new_folder=Path(options.scenario).stem,
        show_progress=not options.quiet,
        quiet=options.quiet,
        launched=launched,
    )
    if options.calibrate:
        return _calibrate(request, options.json)
    interrupt = Interrupt()
    with redirect_stdout(sys.stderr):  # a plugin's print must not spoil the result
        result = launch(request, terminal.warn, interrupt)
    _print_result(result, {}, options.json, document)
    if result.stopped_by == "failure":
        terminal.fail("the run failed; its result is the best that was found before")
    if interrupt.signal:
        return 128 + interrupt.signal
    return shell.FAILURE if result.stopped_by == "failure" or not result.out else shell.FINISHED


def _calibrate(request: "RunRequest", as_json: bool) -> int:
    from actors.output.files import as_yaml
    from actors.runs.calibration import calibrate

    with redirect_stdout(sys.stderr):
        cluster, price, topology = calibrate(request, terminal.warn)
    # Either output must stay valid as a part of the scenario, which may have another topology.
    block, priced = {"cluster": cluster}, {"topology": topology} if topology else {}
    advice = f"# on this machine, topology: {{name: adaptive, price: {price:.7f}}}"
    terminal.publish(json.dumps(block | priced) if as_json else as_yaml(block) + advice)
    return shell.FINISHED


def _replay(options: argparse.Namespace) -> int:
    from actors.runs.replay import replay

    if options.scenario or options.set or options.out:
        message = "--replay runs the stored scenario as it is: it takes no other, --set or --out"
        parser().error(message)
    interrupt, progress = Interrupt(), not options.quiet
    with redirect_stdout(sys.stderr):
        result, differing = replay(
            options.replay, options.instance, options.plugin, terminal.warn, interrupt, progress
        )
    _print_result(
        result, {"matched": not differing}, options.json, _open(f"{options.replay}/scenario.yaml")
    )
    if interrupt.signal:
        return 128 + interrupt.signal
    if differing:
        terminal.fail(f"the replay differs from the stored run in {', '.join(differing)}")
    return shell.FAILURE if differing else shell.FINISHED


def _print_result(
    result: "Result", extra: dict[str, bool], as_json: bool, scenario: "Document"
) -> None:
    """Print the result. A solution that is in no file goes to stdout or, failing that, stderr."""
    from actors.output.run_directory import solution_text
    from actors.output.summary import summary

    unsaved: list[str] = []
    place = f"is in {result.out}/solution.txt" if result.out else "is as stored"
    if not result.out and not extra:
        unsaved = solution_text(result.status, result.cost, result.assignment).splitlines()
        place = "follows"
    simulated = transport_of(scenario.data).simulated
    text = (
        [json.dumps(result.to_dict() | extra)]
        if as_json
        else [summary(result, extra, simulated), *unsaved]
    )
    if not terminal.publish("\n".join(text)):
        terminal.warn(f"stdout is closed; the solution {place}")
        for line in unsaved:
            terminal.say(line)
