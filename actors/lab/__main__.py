"""Open the lab: `python -m actors.lab`."""

import sys

from actors.commands import shell
from actors.lab import command

if __name__ == "__main__":
    shell.run_and_exit(command.main, sys.argv[1:])
