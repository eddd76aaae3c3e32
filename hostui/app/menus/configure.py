"""Configure: the user's settings. Each is saved as it is answered."""

from functools import partial

from engine.reports.reference import about_option
from engine.settings import OPTIONS, configure
from hostui.app.desk import Desk
from hostui.app.menus.options import ask_option
from hostui.app.views.form import Field, Form
from hostui.app.views.view import Dialogue


def form(desk: Desk) -> Form:
    def fields() -> list[Field]:
        return [
            Field(
                label(name),
                text,
                "\n".join([OPTIONS[name].question, *about_option(OPTIONS[name])]),
                partial(change, desk, name),
            )
            for name, text in desk.settings.shown().items()
        ]

    return Form("CONFIGURE  Your settings, for all files", fields)


def change(desk: Desk, name: str) -> Dialogue:
    default = desk.settings.shown()[name]
    yield from ask_option(
        OPTIONS[name], "CONFIGURE", default, [], lambda text: configure({name: text})
    )
    desk.read_settings()
    return f"Saved. {label(name)}: {desk.settings.shown()[name]}"


def label(name: str) -> str:
    return name.replace("_", " ").capitalize()
