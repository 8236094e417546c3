"""The `warpdoku` command."""

import signal
import sys

from ._engine import run_command


def main() -> int:
    # The command ends in its own way on Ctrl-C, and Python's handler would add a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["warpdoku", *sys.argv[1:]])
