"""The journal that a crash leaves. SQLite plays it into whichever file has that name next."""

import os
from pathlib import Path

from labels.messages import say

EARLIER = "earlier"
DAMAGED = "damaged"


def journal_of(path: Path) -> Path:
    return Path(f"{path}-journal")


def claim_name(path: Path) -> None:
    """Make an empty file, or raise OSError. A journal that an earlier file left is set aside."""
    if not os.path.lexists(path) and os.path.lexists(journal_of(path)):
        journal_of(path).rename(journal_of(_free_name(path, EARLIER)))
    path.touch(exist_ok=False)


def move_aside(damaged: Path) -> Path:
    """Give a damaged file and its journal a name that is free, and return that name."""
    new_path = _free_name(damaged, DAMAGED)
    damaged.rename(new_path)
    if os.path.lexists(journal_of(damaged)):
        journal_of(damaged).rename(journal_of(new_path))
    return new_path


def about_earlier_journal(path: Path) -> str:
    """Say how to use the journal that was last set aside from this name. Or give no text."""
    number = _free_number(path, EARLIER) - 1
    earlier = Path(f"{path}.{EARLIER}{number}")
    if os.path.lexists(earlier) or not os.path.lexists(journal_of(earlier)):
        return ""
    return say(
        "An earlier file of this name left a journal, which is kept as {journal}. If you still "
        "have that file, rename it to {earlier} before you open it.",
        journal=journal_of(earlier),
        earlier=earlier,
    )


def _free_name(path: Path, word: str) -> Path:
    return Path(f"{path}.{word}{_free_number(path, word)}")


def _free_number(path: Path, word: str) -> int:
    number = 1
    while any(os.path.lexists(f"{path}.{word}{number}{end}") for end in ("", "-journal")):
        number += 1
    return number
