"""Using a model's tool. Its answers are given each time, so no file can make it do anything."""

from collections.abc import Mapping

from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up, refusing
from engine.running.catalogue import model_part
from engine.running.declaration import Tool
from engine.running.options import Answer
from engine.store.model import Model
from engine.store.projection import Projection
from labels.messages import say


def tools_of(model: Model) -> dict[str, Tool]:
    part = model_part(model.name, "tools")
    return {tool.name: tool for tool in part.TOOLS} if part else {}


def tool_named(file: Projection, name: str) -> Tool:
    if not (tools := tools_of(file.model)):
        raise Refusal(
            say(
                "The model {model} has no tools. `hostui run` runs its modules.",
                model=file.model.name,
            )
        )
    return look_up(name, tools, say("There is no tool {name!r}.", name=name))


def use_tool(
    file: Projection, name: str, texts: Mapping[str, str], progress: Progress = silently
) -> str:
    """Use a tool with answers given as text, and return what it has to say."""
    tool = tool_named(file, name)
    options = {option.name: option for option in tool.options}
    given = {}
    for word, text in texts.items():
        missing = say("There is no option of {tool} called {name!r}.", tool=tool.name, name=word)
        given[look_up(word, options, missing).name] = text
    answers: dict[str, Answer] = {}
    for key, option in options.items():
        with refusing(say("{tool}, option {option}", tool=tool.name, option=key)):
            answers[key] = option.parse(given.get(key, ""))
    return tool.perform(file, answers, progress)
