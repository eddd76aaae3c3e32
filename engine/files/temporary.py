"""The system's temporary folder, which may be full."""

import tempfile
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

from engine.refusal import Refusal
from labels.messages import say


@contextmanager
def temporary_folder() -> Iterator[str]:
    """Make a folder that is removed afterwards. A failure to write inside the block is refused."""
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            yield folder
    except BrokenPipeError:
        raise  # That is the reader of our output, and no disk.
    except OSError as error:
        raise Refusal(
            say(
                "Cannot write in the temporary folder: {reason}. Free some space there, or set "
                "TMPDIR to another folder.",
                reason=error.strerror,
            )
        ) from None


@contextmanager
def new_workbook(stream: BinaryIO) -> Iterator[Any]:
    """Make a workbook whose rows wait in the temporary folder, and write it to a stream."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with temporary_folder() as folder:
        try:
            with Workbook(stream, {"constant_memory": True, "tmpdir": folder}) as book:
                yield book
        except FileCreateError as error:
            cause = error.args[0]
            traceback.clear_frames(cause.__traceback__)  # Or its open zip file complains at exit.
            raise cause from None
