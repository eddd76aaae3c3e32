"""The grid's command that sets many targets at once."""

from functools import partial

from engine.editing.levels import typed_year
from engine.editing.targets import enter_targets
from engine.notation.numbers import in_point_style, parse_number
from hostui.app.grid.state import GridState
from hostui.app.views.menu import Backdrop
from hostui.app.views.question import Question, choose
from hostui.app.views.view import Dialogue
from hostui.app.views.work import work
from labels.messages import say, sentences

TIMES = ("x", "*")


def set_target(state: GridState, behind: Backdrop) -> Dialogue:
    """Ask for a year, a value or a factor, and the cells; and enter the targets."""
    position, variable = state.position, state.variable
    period = position.dimensions["PERIOD"]
    year = yield from Question(
        "", "By which year?", partial(typed_year, period), default=str(period.last), behind=behind
    ).ask()

    def accept(text: str) -> tuple[float, bool]:
        if text.lower().startswith(TIMES):
            return parse_number(in_point_style(text[1:].strip(), state.ledger.decimal)), True
        if not text:
            raise ValueError("Type a value, or a factor such as x0.5")
        return state.ledger.parse(text), False

    about = ["Type a value, or a factor on today's: x0.5 is half."]
    number, is_factor = yield from Question(
        "", "What target?", accept, about=about, behind=behind
    ).ask()
    meanings = {
        "all": say("every page of {variable}", variable=variable.name),
        "page": "every row of this page",
        "this": "this row alone",
    }
    part = yield from choose("", "For which cells?", meanings, "page", behind=behind)
    free = {"all": list(position.dimensions), "page": [each.name for each in position.shown]}
    window = {
        name: [level]
        for name, level in position.levels.items()
        if name not in free.get(part, ["PERIOD"])
    }
    message = yield from work(
        "TARGET",
        lambda _: enter_targets(
            state.file, variable, str(year), window, number, is_factor=is_factor
        ),
    )
    return sentences(message, "Ctrl+Z takes it back.")
