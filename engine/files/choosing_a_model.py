"""Which model suits a planner. Each model says what it is for, in its guide.toml."""

from typing import Any

from engine import shipped
from engine.store.model import DEFAULT_MODEL, model_names


def models_in_order() -> list[str]:
    """List the models: the one to offer first, then the default of the commands, then the rest."""
    return sorted(
        model_names(), key=lambda name: (not _suits(name).get("is_first"), name != DEFAULT_MODEL)
    )


def answers_about(topic: str, models: list[str]) -> dict[str, str]:
    """List the answers, with their meanings, that lead to any of some models.

    The topic is "purpose" or "figures".
    """
    return dict(_suits(name)[topic] for name in models if topic in _suits(name))


def suited_to(topic: str, answer: str, models: list[str]) -> list[str]:
    """Keep the models that an answer leads to."""
    return [name for name in models if _suits(name).get(topic, [""])[0] == answer]


def _suits(model: str) -> dict[str, Any]:
    return dict(shipped.of_model("guide", model).get("suits", {}))
