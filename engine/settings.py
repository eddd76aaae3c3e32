"""A user's settings, in settings.toml. They say how things look and where they go."""

import os
import shlex
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from engine.files.output import writing
from engine.folders import library_folder, state_folder
from engine.libraries import read_toml
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal, look_up, refusing
from engine.running.options import Choice, FileName, Number, Option, Text, WholeNumber
from engine.store.projection import SUFFIX, Projection
from labels.messages import say

USUAL_PRINT_COMMAND = "lp"
NONE = "none"

OPTIONS: dict[str, Option] = {
    option.name: option
    for option in (
        FileName(
            "primary_file",
            "Which file opens when hostui starts?",
            default=NONE,
            endings=(SUFFIX,),
            meaning="a projection file, or none to be asked",
        ),
        FileName(
            "comparison_files",
            "Which files are tables compared with?",
            default=NONE,
            endings=(SUFFIX,),
            meaning="projection files with ; between them, or none",
        ),
        FileName(
            "output_folder",
            "Into which folder do the menus print and export?",
            default=NONE,
            meaning="a folder, or none for the working folder",
        ),
        WholeNumber(
            "page_width",
            "How many columns has a printed page?",
            60,
            250,
            default=80,
            help="Most printers have 80 or 132.",
        ),
        WholeNumber(
            "page_length",
            "How many lines has a printed page?",
            0,
            1000,
            default=60,
            help="With 0, text is not cut into pages. Otherwise at least 24.",
        ),
        Choice(
            "number_style",
            "How are numbers shown, and typed in the grid?",
            {"point": "1,234.5", "comma": "1.234,5"},
            default="point",
        ),
        Choice(
            "character_set",
            "Which characters can the terminal and the printer show?",
            {
                "auto": "as the locale says; text files are UTF-8",
                "ascii": "plain letters, with no accents",
                "latin-1": "Western European",
                "utf-8": "all",
            },
            default="auto",
        ),
        Choice(
            "colour",
            "Is the screen in colour?",
            {
                "auto": "unless NO_COLOR is set or the terminal is a VT",
                "yes": "always",
                "no": "never",
            },
            default="auto",
        ),
        Text(
            "print_command",
            "Which command prints?",
            default=USUAL_PRINT_COMMAND,
            meaning="a command that reads the text, such as lp -d office. No shell is used",
        ),
        Number(
            "escape_wait",
            "How many seconds may the bytes of one key lie apart?",
            0.05,
            5,
            default=0.5,
            help="Esc answers after this long. Raise it if arrow keys act as Esc.",
        ),
    )
}


@dataclass(frozen=True)
class Settings:
    primary_file: str
    comparison_files: str
    output_folder: str
    page_width: int
    page_length: int
    number_style: str
    character_set: str
    colour: str
    print_command: str
    escape_wait: float

    @property
    def decimal(self) -> DecimalMark:
        return "," if self.number_style == "comma" else "."

    @property
    def compared(self) -> list[str]:
        return split_files(self.comparison_files)

    def in_output_folder(self, name: str) -> Path:
        folder = "" if self.output_folder == NONE else self.output_folder
        return Path(folder, os.path.expanduser(name))

    def shown(self) -> dict[str, str]:
        return {f.name: OPTIONS[f.name].show(getattr(self, f.name)) for f in fields(self)}


def settings() -> Settings:
    held = read_toml(_path())
    answers: dict[str, Any] = {}
    for name, option in OPTIONS.items():
        with refusing(f"{_path()}, {name}", f"Set it again: `hostui config {name}=auto`."):
            answers[name] = option.parse(str(held.get(name, "")))
    return Settings(**answers)


def configure(texts: Mapping[str, str]) -> None:
    """Change some settings. "auto" restores a default."""
    import tomli_w

    held, command = read_toml(_path()), None
    for key, text in texts.items():
        option = look_up(
            key.replace("-", "_"),
            OPTIONS,
            say("There is no setting {name!r}.", name=key.replace("-", "_")),
        )
        with refusing(option.name):
            held[option.name] = _checked(option.name, option.parse(_spelled_out(text)))
        command = held[option.name] if option.name == "print_command" else command
    with writing(_path(), overwrite=True, make_folder=True) as stream:
        stream.write(tomli_w.dumps(held))
    if command is not None:
        with writing(_approval(), overwrite=True, make_folder=True) as stream:
            stream.write(command)


def print_command() -> list[str]:
    """Only a command that this user gave is run: a settings file may have come from anybody."""
    command, approved = settings().print_command, None
    with suppress(OSError, ValueError):
        approved = _approval().read_text("utf-8")
    if command not in (USUAL_PRINT_COMMAND, approved):
        raise Refusal(
            f"The print command in {_path()}, {command[:80]!r}, was not set here, so it was not "
            "run. If you trust it, enter it again under Configure, or with `hostui config`."
        )
    return shlex.split(command)


def split_files(text: str) -> list[str]:
    return [] if text == NONE else [part.strip() for part in text.split(";") if part.strip()]


def _spelled_out(text: str) -> str:
    return {"1,234.5": "point", "1.234,5": "comma", "utf8": "utf-8", "latin1": "latin-1"}.get(
        text, text
    )


def _checked(name: str, answer: Any) -> Any:
    """Files and folders must be there, and are kept by their full names."""
    if name in ("primary_file", "comparison_files") and answer != NONE:
        paths = []
        for each in split_files(answer) if name == "comparison_files" else [answer]:
            with Projection(each) as file:
                paths.append(os.path.abspath(file.path))
        return "; ".join(paths) or NONE
    if name == "output_folder" and answer != NONE:
        if not os.path.isdir(folder := os.path.abspath(os.path.expanduser(answer))):
            raise ValueError(f"there is no folder {folder}. Make it first")
        return folder
    if name == "page_length" and 0 < answer < 24:
        raise ValueError("a page needs at least 24 lines")
    if name == "print_command" and not shlex.split(answer):
        raise ValueError("give a command")
    return answer


def _path() -> Path:
    return library_folder() / "settings.toml"


def _approval() -> Path:
    return state_folder() / "print-command"
