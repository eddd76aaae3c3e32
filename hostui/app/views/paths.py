"""Asking for the name of a file, with the files that there are to choose from."""

import os
from collections.abc import Callable, Sequence
from itertools import islice

from hostui.app.views.menu import Backdrop
from hostui.app.views.question import Offers, Question
from hostui.app.views.view import Answer, Asking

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
    def named(text: str) -> Answer:
        if not text or os.path.isdir(os.path.expanduser(text)):
            raise ValueError("Type the name of a file, or choose one with the arrows")
        return accept(text)

    offers = files_ending(endings)
    return Question(
        title, question, named, default=default, about=about, offers=offers, behind=behind
    ).ask()


def files_ending(endings: Sequence[str]) -> Offers:
    return lambda text: dict.fromkeys(_beginning_with(text, tuple(endings)), "")


def existing(text: str) -> str:
    if not os.path.isfile(os.path.expanduser(text)):
        raise ValueError(f"There is no file {text}. Check the name")
    return text


def _beginning_with(text: str, endings: tuple[str, ...]) -> list[str]:
    """Files with these endings, then folders."""
    folder, start = os.path.split(text)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            names = [
                (entry.is_dir(), entry.name)
                for entry in islice(entries, MOST_LISTED)
                if entry.name.startswith(start) and (start or not entry.name.startswith("."))
            ]
    except OSError:
        return []
    return [
        os.path.join(folder, name + os.sep * is_folder)
        for is_folder, name in sorted(names)
        if is_folder or name.lower().endswith(endings)
    ]
