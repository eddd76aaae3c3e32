"""The command line. Results go to standard output and messages to standard error.

Exit status: 0 done, 1 refused, 2 wrong call.
"""

import gc
import io
import os
import sys

OBJECTS_BETWEEN_COLLECTIONS = 100_000  # Loading the program makes many objects, and no garbage.


def main() -> None:
    """Run the command line. An unforeseen error ends it with one line, and no traceback."""
    # We multiply no matrices, and starting a thread for each core costs more than most commands.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    from hostui.cli.commands import hostui  # It loads numpy, which reads the setting above.

    try:
        hostui(prog_name="hostui")
    except Exception as error:
        from hostui.failure import log_failure

        sys.exit(f"hostui: {log_failure(error)}")
    finally:
        gc.freeze()  # Python would look through every object for garbage as it ends.
