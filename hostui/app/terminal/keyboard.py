"""Turning what a terminal sends into keys, however the link has cut it up or delayed it."""

import re
from string import ascii_lowercase

from hostui.app.shell import RETRACT, Key, Paste

ESCAPE = "\x1b"
CTRL_A = "\x01"
CTRL_C = "\x03"
CTRL_Z = "\x1a"
NO_BREAK_SPACE = "\xa0"
PASTE_START = "[200~"  # After an Esc.
PASTE_END = "\x1b[201~"
LONGEST_PASTE = 4_000_000

# What follows an Esc: a whole sequence, or the beginning of one. "[[A" is the Linux console's F1.
_SEQUENCE = re.compile(r"\[\[[A-E]|\[(?!\[$)[0-?]*[ -#%-/]*[@-~$]|O[0-9]?[A-FHMP-SXa-dj-y]")
_BEGINNING = re.compile(r"(\[\[|\[[0-?]*[ -#%-/]*|O[0-9]?)?")
_NUMBERED = re.compile(r"\[([0-9])(;[0-9]+)?[~$^]")

_BY_LETTER = {"A": "up", "B": "down", "C": "right", "D": "left", "H": "home", "F": "end"}
_BY_NUMBER = {1: "home", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end"}
_NUMBER_PAD = dict(zip("jklmnopqrstuvwxyX", "*+,-./0123456789=", strict=True)) | {"M": "enter"}
_BY_SEQUENCE = {"[Z": "backtab", "OP": "f1", "[11~": "f1", "[[A": "f1"}
_CONTROLS = {"\r": "enter", "\n": "enter", "\t": "tab", "\x7f": "backspace", "\b": "backspace"}


class Keyboard:
    """A reader of keys from text that arrives in pieces.

    Only an Esc with nothing after it needs a clock: call `expire` when it has waited enough.
    A sequence that has begun waits for its end however long that takes. If its Esc has been given
    out already, RETRACT comes before the key.
    """

    def __init__(self) -> None:
        self._unfinished = ""  # The start of a sequence, kept until the rest comes.
        self._escape_given = False
        self._pasted: list[str] | None = None  # None outside a paste.
        self._after_return = False

    @property
    def is_waiting(self) -> bool:
        """Whether an Esc has come that may yet be the start of a sequence."""
        return self._unfinished == ESCAPE and self._pasted is None and not self._escape_given

    def expire(self) -> list[Key]:
        """Give out the Esc that is waiting, if there is one."""
        if not self.is_waiting:
            return []
        self._escape_given = True
        return ["escape"]

    def feed(self, text: str) -> list[Key]:
        """Take the next piece of text, and return the keys that it completes."""
        text = self._unfinished + text
        self._unfinished = ""
        keys: list[Key] = []
        index = 0
        while index < len(text):
            character = text[index]
            ends_crlf = self._after_return and character == "\n"
            self._after_return = character == "\r"
            if self._pasted is not None:
                index = self._read_paste(text, index, keys)
            elif character == ESCAPE:
                index = self._read_sequence(text, index, keys)
            else:
                if not ends_crlf and (key := _key_of_character(character)):
                    keys.append(key)
                index += 1
        return keys

    def _read_sequence(self, text: str, start: int, keys: list[Key]) -> int:
        """Add to `keys` what the Esc at `start` stands for. Return where to read on."""
        after_escape = start + 1
        sequence = _SEQUENCE.match(text, after_escape)
        if not sequence and _BEGINNING.fullmatch(text, after_escape):
            self._unfinished = text[start:]
            return len(text)

        escape_given = self._escape_given
        self._escape_given = False
        if not sequence:
            if not escape_given:
                keys.append("escape")
            # What began with [ was a sequence that broke off. An O may have been typed.
            broken = _BEGINNING.match(text, after_escape)
            if broken and text[after_escape] == "[":
                return broken.end()
            return after_escape

        if escape_given:
            keys.append(RETRACT)
        if sequence.group() == PASTE_START:
            self._pasted = []
        elif key := _key_of_sequence(sequence.group()):
            keys.append(key)
        return sequence.end()

    def _read_paste(self, text: str, start: int, keys: list[Key]) -> int:
        """Collect pasted text, and add it to `keys` once it is whole. Return where to read on."""
        assert self._pasted is not None
        end = text.find(PASTE_END, start)
        if end >= 0:
            whole = "".join(self._pasted) + text[start:end]
            self._pasted = None
            keys.append(Paste(clean_paste(whole) if len(whole) <= LONGEST_PASTE else ""))
            return end + len(PASTE_END)

        if (interrupt := text.find(CTRL_C, start)) >= 0:
            self._pasted = None  # Ctrl+C is the way out of a paste whose end was lost.
            return interrupt + 1

        # The text may stop in the middle of the mark that ends the paste.
        end = text.rfind(ESCAPE, start)
        if end < 0 or not PASTE_END.startswith(text[end:]):
            end = len(text)
        self._unfinished = text[end:]
        if sum(map(len, self._pasted)) <= LONGEST_PASTE:
            self._pasted.append(text[start:end])
        return len(text)


def clean_paste(pasted: str) -> str:
    """Drop null characters, and end every line with a line feed alone."""
    return pasted.replace("\0", "").replace("\r\n", "\n").replace("\r", "\n")


def _key_of_character(character: str) -> str | None:
    if character in _CONTROLS:
        return _CONTROLS[character]
    if CTRL_A <= character <= CTRL_Z:
        letter = ascii_lowercase[ord(character) - ord(CTRL_A)]
        return f"ctrl+{letter}"
    if character == NO_BREAK_SPACE:
        return " "
    return character if character.isprintable() else None


def _key_of_sequence(sequence: str) -> str | None:
    """Name the key, ignoring Shift, Ctrl and Alt. An unknown sequence is no key at all."""
    if sequence in _BY_SEQUENCE:
        return _BY_SEQUENCE[sequence]
    if sequence.startswith("[["):
        return None
    if numbered := _NUMBERED.fullmatch(sequence):
        return _BY_NUMBER.get(int(numbered.group(1)))
    letter = sequence[-1]
    if sequence.startswith("O") and letter in _NUMBER_PAD:
        return _NUMBER_PAD[letter]
    return _BY_LETTER.get(letter)
