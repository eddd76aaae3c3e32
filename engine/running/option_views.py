"""STEP kept some settings as variables, such as FERTOPT. Those names still show and set them."""

from typing import NamedTuple

from engine.refusal import Refusal
from engine.running.batch import Batch, set_options
from engine.store.model import Model
from engine.store.projection import Projection
from labels.messages import say


class OptionView(NamedTuple):
    """A name that shows an option as if it were a variable."""

    name: str
    description: str
    option: str = ""
    value: str = ""  # What it always is, if it stands for no option.

    def shown(self, file: Projection) -> str:
        return Batch.of(file).shown()[self.option] if self.option else self.value

    def set(self, file: Projection, text: str) -> None:
        if not self.option:
            raise Refusal(
                say(
                    "{name} is always {value}. There is no need to set it.",
                    name=self.name,
                    value=self.value,
                )
            )
        set_options(file, {self.option: text})


def views_of(model: Model) -> dict[str, OptionView]:
    links = {
        name: OptionView(
            name,
            say("The file that {variable} is taken from", variable=link["variables"][0]),
            f"run.{name.lower()}",
        )
        for name, link in model.links.items()
    }
    return {name: OptionView(name, **fields) for name, fields in model.views.items()} | links
