"""Configure: the user's settings. Each is saved as it is answered."""

from functools import partial

from engine.settings import OPTIONS, configure
from hostui.app.desk import Desk
from hostui.app.menus.options import ask_option, option_help
from hostui.app.views.form import Form, FormField
from hostui.app.views.view import Dialogue
from labels.messages import say


def form(desk: Desk) -> Form:
    def fields() -> list[FormField]:
        return [
            FormField(label(name), text, option_help(OPTIONS[name]), partial(change, desk, name))
            for name, text in desk.settings.shown().items()
        ]

    return Form("CONFIGURE  Your settings, for all files", fields)


def change(desk: Desk, name: str) -> Dialogue:
    """Ask for one setting, and save it."""
    default = desk.settings.shown()[name]
    yield from ask_option(
        OPTIONS[name], "CONFIGURE", default, [], lambda text: configure({name: text})
    )
    desk.read_settings()
    return say("Saved. {setting}: {value}", setting=label(name), value=desk.settings.shown()[name])


def label(name: str) -> str:
    """Write a setting's name as the screen shows it."""
    return name.replace("_", " ").capitalize()
