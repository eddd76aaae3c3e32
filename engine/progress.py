"""How long work tells of its progress."""

from collections.abc import Callable

# Told what is being done and the share finished. It cancels the work by raising.
Progress = Callable[[str, float], None]


def silently(_doing: str, _share: float) -> None:
    """Take progress that nobody watches."""


def part_of(progress: Progress, number: int, parts: int) -> Progress:
    """Report the progress of one of several equal parts, counted from 0."""
    return lambda doing, share: progress(doing, (number + share) / parts)


def renamed(progress: Progress, doing: str) -> Progress:
    """Report some work's progress under one name, whatever its steps are called."""
    return lambda _, share: progress(doing, share)
