"""Asking for the answer to any declared option."""

from collections.abc import Callable

from engine.reports.reference import about_option
from engine.running.options import Choice, FileName, Option
from hostui.app.views.paths import files_ending
from hostui.app.views.question import Offers, Question, completed
from hostui.app.views.view import Answer, Asking


def ask_option(
    option: Option, title: str, default: str, earlier: list[str], accept: Callable[[str], Answer]
) -> Asking[Answer]:
    choices = option.choices if isinstance(option, Choice) else {}
    offers: Offers | None = (lambda _: choices) if choices else None
    return Question(
        title,
        option.question,
        lambda text: accept(completed(text, list(choices))),
        default=default,
        about=about_option(option)[len(choices) :],
        earlier=earlier,
        offers=files_ending(option.endings) if isinstance(option, FileName) else offers,
    ).ask()
