"""The command line of `python -m actors.solve`."""

from pathlib import Path

from actors.commands import shell
from actors.runs.solver_output import SolverOutput
from actors.transport import PIPES

PRINTING_SECONDS = 0.05  # the part of --time that is kept for printing the solution


def parser() -> shell.Parser:
    parser = shell.Parser("solve", "Solve a file, as an anytime solver of the MaxSAT Evaluation.")
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="CNF, WCNF, jnh, wcsp, CELAR, TSPLIB or QAPLIB")
    add("--time", type=float, metavar="SECONDS", help="by default, until a proof or a signal")
    add("--cores", type=int, metavar="N", help="by default, all that the process may run on")
    add("--seed", type=int, default=1, metavar="N", help="by default, 1")
    return parser


def main(arguments: list[str]) -> int:
    launched = shell.process_start()
    options = parser().parse_args(arguments)
    most = PIPES.most_colonies
    if options.time is not None and not 0 <= options.time <= 10**8:
        parser().error(f"--time must be a number of seconds from 0 to 10^8, not {options.time}")
    if options.cores is not None and not 1 <= options.cores <= most:
        parser().error(f"--cores must be from 1 to {most}, not {options.cores}")
    if not 0 <= options.seed < 2**63:
        parser().error(f"--seed must be from 0 to 2^63 - 1, not {options.seed}")

    output = SolverOutput()
    output.finish_on_signals()
    from actors.runs import solver

    deadline = None if options.time is None else launched + options.time - PRINTING_SECONDS
    with solver.time_limit(deadline):
        solver.search(options.file, options.cores, options.seed, output)
    output.finish()
