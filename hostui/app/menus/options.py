"""Asking for the answer to any declared option."""

from collections.abc import Callable

from engine.reports.reference import about_option
from engine.running.options import Choice, FileName, Option
from hostui.app.views.paths import offer_files
from hostui.app.views.question import Offers, Question, completed
from hostui.app.views.view import Answer, Asking


def ask_option(
    option: Option, title: str, default: str, earlier: list[str], accept: Callable[[str], Answer]
) -> Asking[Answer]:
    """Ask an option's question, offering its choices or the files that could answer it."""
    choices = option.choices if isinstance(option, Choice) else {}
    return Question(
        title,
        option.question,
        lambda text: accept(completed(text, list(choices))),
        default=default,
        about=about_option(option)[len(choices) :],  # Its first lines repeat the choices.
        earlier=earlier,
        offers=_offers_for(option),
    ).ask()


def option_help(option: Option) -> str:
    """Write an option's question and explanation, for its field in a form."""
    return "\n".join([option.question, *about_option(option)])


def _offers_for(option: Option) -> Offers | None:
    if isinstance(option, FileName):
        return offer_files(option.endings)
    if isinstance(option, Choice) and option.choices:
        return lambda _: option.choices
    return None
