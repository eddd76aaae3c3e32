"""A user's settings, in settings.toml. They say how things look and where they go."""

import os
import shlex
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from engine.files.output import writing
from engine.folders import library_folder, state_folder
from engine.libraries import read_toml
from engine.notation.numbers import DecimalMark
from engine.refusal import Refusal, look_up, refusing
from engine.running.options import Choice, FileName, Number, Option, Text, WholeNumber
from engine.store.projection import SUFFIX, Projection
from labels.messages import say, sentences

USUAL_PRINT_COMMAND = "lp"
LONGEST_COMMAND_QUOTED = 80
NONE = "none"  # The answer for no file, or no folder.
NARROWEST_PAGE = 60
WIDEST_PAGE = 250
SHORTEST_PAGE = 24
OTHER_SPELLINGS = {"1,234.5": "point", "1.234,5": "comma", "utf8": "utf-8", "latin1": "latin-1"}

OPTIONS: dict[str, Option] = {
    option.name: option
    for option in (
        FileName(
            "primary_file",
            "Which file opens when hostui starts?",
            default=NONE,
            endings=(SUFFIX,),
            hint="Give a projection file, or none to be asked.",
        ),
        FileName(
            "comparison_files",
            "Which files are tables compared with?",
            default=NONE,
            endings=(SUFFIX,),
            hint="Give projection files with ; between them, or none.",
        ),
        FileName(
            "output_folder",
            "Into which folder do the menus print and export?",
            default=NONE,
            hint="Give a folder, or none for the working folder.",
        ),
        WholeNumber(
            "page_width",
            "How many columns has a printed page?",
            lowest=NARROWEST_PAGE,
            highest=WIDEST_PAGE,
            default=80,
            help="Most printers have 80 or 132.",
        ),
        WholeNumber(
            "page_length",
            "How many lines has a printed page?",
            lowest=0,
            highest=1000,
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
            hint="Give a command that reads the text, such as lp -d office. No shell is used.",
        ),
        Number(
            "escape_wait",
            "How many seconds may the bytes of one key lie apart?",
            lowest=0.05,
            highest=5,
            default=0.5,
            help="Esc answers after this long. Raise it if arrow keys act as Esc.",
        ),
        Choice(
            "csv_bom",
            "Do the menus start a CSV file with a byte-order mark?",
            {"no": "plain UTF-8", "yes": "Excel on Windows then shows accents rightly"},
            default="no",
        ),
        Choice(
            "paper",
            "Which paper are PDF, Word, web pages and workbooks for?",
            {"a4": "210 by 297 mm", "letter": "8.5 by 11 inches"},
            default="a4",
        ),
    )
}


@dataclass(frozen=True)
class Settings:
    """The answer to each of the OPTIONS."""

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
    csv_bom: str
    paper: str

    @property
    def has_bom(self) -> bool:
        return self.csv_bom == "yes"

    @property
    def decimal(self) -> DecimalMark:
        return "," if self.number_style == "comma" else "."

    @property
    def compared(self) -> list[str]:
        """The comparison files."""
        return split_files(self.comparison_files)

    def in_output_folder(self, name: str) -> Path:
        """Place a file in the output folder, unless its name is a full path."""
        folder = "" if self.output_folder == NONE else self.output_folder
        return Path(folder, os.path.expanduser(name))

    def shown(self) -> dict[str, str]:
        """Give each setting as the user would type it."""
        return {name: option.show(getattr(self, name)) for name, option in OPTIONS.items()}


def settings() -> Settings:
    """Read the user's settings. One that is not in the file has its default."""
    path = _settings_path()
    stored = read_toml(path)
    answers: dict[str, Any] = {}
    for name, option in OPTIONS.items():
        advice = say("Set it again: `hostui config {setting}=auto`.", setting=name)
        with refusing(f"{path}, {name}", advice):
            answers[name] = option.parse(str(stored.get(name, "")))
    return Settings(**answers)


def unknown_settings() -> str:
    """Name each key of the settings file that is no setting, with the nearest one that is."""
    path = _settings_path()
    notices = []
    for key in sorted(read_toml(path).keys() - OPTIONS.keys()):
        from difflib import get_close_matches

        (nearest,) = get_close_matches(key.lower(), OPTIONS, n=1, cutoff=0)
        notices.append(
            say(
                "{key!r} in {path} is no setting, and is ignored. Did you mean {nearest}?",
                key=key,
                path=path,
                nearest=nearest,
            )
        )
    return sentences(*notices)


def configure(texts: Mapping[str, str]) -> None:
    """Change some settings. "auto" restores a default."""
    import tomli_w

    stored = read_toml(_settings_path())
    changes = {}
    for key, text in texts.items():
        name = key.replace("-", "_")
        option = look_up(name, OPTIONS, say("There is no setting {name!r}.", name=name))
        with refusing(option.name):
            answer = option.parse(OTHER_SPELLINGS.get(text, text))
            changes[option.name] = _checked(option.name, answer)
    with writing(_settings_path(), overwrite=True, make_folder=True) as stream:
        stream.write(tomli_w.dumps(stored | changes))
    if "print_command" in changes:
        with writing(_approved_command_path(), overwrite=True, make_folder=True) as stream:
            stream.write(changes["print_command"])


def print_command() -> list[str]:
    """Return the words of the print command, if this user gave it.

    Any other is refused, since a settings file may have come from anybody.
    """
    command = settings().print_command
    if command not in (USUAL_PRINT_COMMAND, _approved_command()):
        raise Refusal(
            say(
                "The print command in {path}, {command!r}, was not set here, so it was not run. "
                "If you trust it, enter it again under Configure, or with `hostui config`.",
                path=_settings_path(),
                command=command[:LONGEST_COMMAND_QUOTED],
            )
        )
    return _split_command(command)


def split_files(text: str) -> list[str]:
    """Split the names of files that have ; between them."""
    if text == NONE:
        return []
    return [name.strip() for name in text.split(";") if name.strip()]


def _checked(name: str, answer: Any) -> Any:
    """Check what an option cannot check itself, and return the answer to keep. Raise ValueError.

    Files and folders must be there, and are kept by their full names.
    """
    match name:
        case "primary_file" if answer != NONE:
            return _full_file_name(answer)
        case "comparison_files":
            return "; ".join(map(_full_file_name, split_files(answer))) or NONE
        case "output_folder" if answer != NONE:
            return _full_folder_name(answer)
        case "page_length" if 0 < answer < SHORTEST_PAGE:
            raise ValueError(say("a page needs at least {lines} lines", lines=SHORTEST_PAGE))
        case "print_command" if not _split_command(answer):
            raise ValueError("give a command")
    return answer


def _split_command(command: str) -> list[str]:
    """Split a command into words, or raise ValueError. On Windows a backslash is no escape."""
    words = shlex.shlex(command, posix=True)
    words.whitespace_split = True
    words.commenters = ""
    if sys.platform == "win32":
        words.escape = ""
        words.quotes = '"'
    return list(words)


def _full_file_name(name: str) -> str:
    with Projection(name) as file:
        return os.path.abspath(file.path)


def _full_folder_name(name: str) -> str:
    folder = os.path.abspath(os.path.expanduser(name))
    if not os.path.isdir(folder):
        raise ValueError(say("there is no folder {folder}. Make it first", folder=folder))
    return folder


def _approved_command() -> str | None:
    """Read the print command that this user last gave, if any."""
    try:
        return _approved_command_path().read_text("utf-8")
    except (OSError, ValueError):
        return None


def _settings_path() -> Path:
    return library_folder() / "settings.toml"


def _approved_command_path() -> Path:
    return state_folder() / "print-command"
