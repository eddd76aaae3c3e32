"""Using a model's tool. Its answers are given each time, so no file can make it do anything."""

from collections.abc import Mapping
from importlib import import_module
from importlib.util import find_spec

from engine.modules.declaration import Tool
from engine.modules.options import Answer
from engine.progress import Progress, silently
from engine.refusal import Refusal, look_up, refusing
from engine.store.model import Model
from engine.store.projection import Projection


def tools_of(model: Model) -> dict[str, Tool]:
    """The TOOLS of the model's package here, if it has one, and of its package of modules."""
    packages = filter(
        find_spec, (f"engine.{layer}.{model.name}" for layer in ("exchange", "modules"))
    )
    return {tool.name: tool for at in packages for tool in getattr(import_module(at), "TOOLS", ())}


def tool_named(file: Projection, name: str) -> Tool:
    if not (tools := tools_of(file.model)):
        raise Refusal(f"The model {file.model.name} has no tools. `hostui run` runs its modules.")
    return look_up("tool", name, tools)


def use_tool(
    file: Projection, name: str, texts: Mapping[str, str], progress: Progress = silently
) -> str:
    """Returns what the tool has to say."""
    tool = tool_named(file, name)
    options = {option.name: option for option in tool.options}
    given = {look_up(f"option of {tool.name} called", k, options).name: v for k, v in texts.items()}
    answers: dict[str, Answer] = {}
    for key, option in options.items():
        with refusing(f"{tool.name}, option {key}"):
            answers[key] = option.parse(given.get(key, ""))
    return tool.perform(file, answers, progress)
