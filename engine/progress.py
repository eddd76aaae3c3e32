"""How long work tells of its progress."""

from collections.abc import Callable

# Told what is being done and the share finished. It cancels the work by raising.
Progress = Callable[[str, float], None]


def silently(_doing: str, _share: float) -> None:
    """Progress that nobody watches."""
