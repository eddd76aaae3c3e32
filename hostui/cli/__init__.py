"""The command line. Results go to standard output and messages to standard error.

Exit status: 0 done, 1 refused, 2 wrong call.
"""

import io
import os
import sys


def main() -> None:
    # We multiply no matrices, and starting a thread for each core costs more than most commands.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    from hostui.cli.commands import hostui

    try:
        hostui(prog_name="hostui")
    except Exception as error:
        from hostui.failure import logged

        sys.exit(f"hostui: {logged(error)}")
