"""Asking for the name of a file, with the files that there are to choose from."""

import os
from collections.abc import Callable, Sequence
from itertools import islice

from hostui.app.views.menu import Backdrop
from hostui.app.views.question import Offers, Question
from hostui.app.views.view import Answer, Asking
from labels.messages import say

MOST_LISTED = 2000


def ask_path(
    title: str,
    question: str,
    accept: Callable[[str], Answer],
    endings: Sequence[str],
    *,
    default: str = "",
    about: Sequence[str] = (),
    behind: Backdrop | None = None,
) -> Asking[Answer]:
    """Ask for a file, offering those with these endings. `accept` is never given a folder."""

    def accept_file(text: str) -> Answer:
        if not text or os.path.isdir(os.path.expanduser(text)):
            raise ValueError("Type the name of a file, or choose one with the arrows")
        return accept(text)

    offers = offer_files(endings)
    return Question(
        title, question, accept_file, default=default, about=about, offers=offers, behind=behind
    ).ask()


def offer_files(endings: Sequence[str]) -> Offers:
    """Offer the folders, and the files with these endings, that begin with what was typed."""
    return lambda text: dict.fromkeys(_paths_beginning_with(text, tuple(endings)), "")


def existing(text: str) -> str:
    """Accept the name of a file that exists."""
    if not os.path.isfile(os.path.expanduser(text)):
        raise ValueError(say("There is no file {path}. Check the name", path=text))
    return text


def _paths_beginning_with(text: str, endings: tuple[str, ...]) -> list[str]:
    """List the files with these endings, and then the folders."""
    folder, start = os.path.split(text)
    files = []
    folders = []
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            for entry in islice(entries, MOST_LISTED):
                is_hidden = entry.name.startswith(".") and not start
                if is_hidden or not entry.name.startswith(start):
                    continue
                if entry.is_dir():
                    folders.append(entry.name)
                elif entry.name.lower().endswith(endings):
                    files.append(entry.name)
    except OSError:
        return []
    names = sorted(files) + [name + os.sep for name in sorted(folders)]
    return [os.path.join(folder, name) for name in names]
