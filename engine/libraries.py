"""Definitions that are shared between files: the shipped ones, then the user's own."""

import codecs
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from engine import shipped
from engine.folders import library_folder
from engine.refusal import Refusal
from labels.messages import say

MOST_BYTES = 20 * 2**20


class Library(NamedTuple):
    """The labels, tables, graphs or reports: that is `folder`. All but labels are by model."""

    folder: str
    model: str = ""

    @property
    def path(self) -> Path:
        name = f"{self.folder}/{self.model}" if self.model else self.folder
        return library_folder() / f"{name}.toml"

    def shipped(self) -> dict[str, Any]:
        if self.model:
            return shipped.of_model(self.folder, self.model)
        return shipped.label_formats()

    def own(self) -> dict[str, Any]:
        return {name.upper(): fields for name, fields in read_toml(self.path).items()}

    def all(self) -> dict[str, Any]:
        return self.shipped() | self.own()

    def mending(self, name: str) -> tuple[str, str]:
        """Give the place and the advice for a definition that cannot be used."""
        return f"{self.path}, {name}", "Correct it there, or delete it under Define."


def read_toml(path: Path) -> dict[str, Any]:
    """Read a file that the user may have edited. One that is not there is empty."""
    try:
        if not path.is_file():
            return {}
        if path.stat().st_size > MOST_BYTES:
            raise ValueError(say("it is larger than {megabytes} MB", megabytes=MOST_BYTES // 2**20))
        data = path.read_bytes()
        is_utf_16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(data.decode("utf-16" if is_utf_16 else "utf-8-sig"))
    except UnicodeError:
        raise Refusal(say("{path} is not in UTF-8. Save it again as UTF-8.", path=path)) from None
    except (OSError, ValueError, RecursionError) as error:
        raise Refusal(
            say(
                "Cannot read {path}: {cause}. Correct the file, or remove it.",
                path=path,
                cause=error,
            )
        ) from None
