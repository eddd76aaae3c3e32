"""A copy of a projection file is a draft until it has been read back and found the same."""

import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.files.output import draft_beside, put_in_place
from engine.refusal import Refusal
from engine.store.database import Damaged
from engine.store.journals import claim_name, journal_of
from engine.store.projection import Projection
from labels.messages import say

PRIVATE = stat.S_IRUSR | stat.S_IWUSR


@contextmanager
def draft_for(path: Path) -> Iterator[Path]:
    """Make an empty draft, and remove what is left of it. Its faults are told as `path`'s."""
    draft = draft_beside(path)
    try:
        draft.touch(PRIVATE, exist_ok=False)
        yield draft
    except OSError as error:
        raise Refusal(
            say(
                "Cannot write {path}: {reason}. Check the folder.", path=path, reason=error.strerror
            )
        ) from None
    except Refusal as refusal:
        if draft.name not in str(refusal):
            raise
        raise Refusal(str(refusal).replace(draft.name, path.name)) from None
    finally:
        for leftover in (draft, journal_of(draft)):
            with suppress(OSError):
                leftover.unlink()


def write_copy(file: Projection, draft: Path, *, with_history: bool) -> None:
    """Check one moment of a file, copy it, and check the copy."""
    with file.reading():
        file.verify_whole()
        file.copy_into(draft, with_history=with_history)
        with suppress(Damaged), Projection(draft) as copy:
            if copy.holds_the_same_as(file):
                return
    raise Refusal(say("{path} did not read back as it was written. Use another disk.", path=draft))


def publish(draft: Path, path: Path, mode: int) -> None:
    """Give a draft its mode and its name. Raise OSError if somebody has taken that meanwhile."""
    with suppress(OSError):  # A memory stick has no modes.
        draft.chmod(mode)
    claim_name(path)
    put_in_place(draft, path)
