"""Turning what a terminal sends into keys, however the link has cut it up or delayed it."""

import re

from hostui.app.shell import RETRACT, Key, Paste

ESCAPE = "\x1b"
PASTE_START, PASTE_END = "[200~", "\x1b[201~"
LONGEST_PASTE = 4_000_000

# What follows an Esc: a whole sequence, or the beginning of one. "[[A" is the Linux console's F1.
_SEQUENCE = re.compile(r"\[\[[A-E]|\[(?!\[$)[0-?]*[ -#%-/]*[@-~$]|O[0-9]?[A-FHMP-SXa-dj-y]")
_BEGINNING = re.compile(r"(\[\[|\[[0-?]*[ -#%-/]*|O[0-9]?)?")

_BY_LETTER = {"A": "up", "B": "down", "C": "right", "D": "left", "H": "home", "F": "end"}
_BY_NUMBER = {1: "home", 3: "delete", 4: "end", 5: "pageup", 6: "pagedown", 7: "home", 8: "end"}
_NUMBER_PAD = dict(zip("jklmnopqrstuvwxyX", "*+,-./0123456789=", strict=True)) | {"M": "enter"}
_WHOLE = {"[Z": "backtab", "OP": "f1", "[11~": "f1", "[[A": "f1"}
_CONTROLS = {"\r": "enter", "\n": "enter", "\t": "tab", "\x7f": "backspace", "\b": "backspace"}


class Keyboard:
    """Only an Esc with nothing after it needs a clock: call `expire` when it has waited enough.

    A sequence that has begun waits for its end however long that takes. If its Esc has been given
    out already, RETRACT comes before the key.
    """

    def __init__(self) -> None:
        self._held = ""
        self._escape_given = False
        self._pasted: list[str] | None = None
        self._after_return = False

    @property
    def is_waiting(self) -> bool:
        return self._held == ESCAPE and self._pasted is None and not self._escape_given

    def expire(self) -> list[Key]:
        if not self.is_waiting:
            return []
        self._escape_given = True
        return ["escape"]

    def feed(self, text: str) -> list[Key]:
        text, self._held = self._held + text, ""
        keys: list[Key] = []
        at = 0
        while at < len(text):
            after_return, self._after_return = self._after_return, text[at] == "\r"
            if self._pasted is not None:
                at = self._paste(text, at, self._pasted, keys)
            elif text[at] == ESCAPE:
                at = self._escaped(text, at + 1, keys)
            else:
                if not (after_return and text[at] == "\n"):
                    keys += _plain(text[at])
                at += 1
        return keys

    def _escaped(self, text: str, at: int, keys: list[Key]) -> int:
        sequence = _SEQUENCE.match(text, at)
        if not sequence and _BEGINNING.fullmatch(text, at):
            self._held = text[at - 1 :]
            return len(text)
        given, self._escape_given = self._escape_given, False
        if not sequence:
            keys += ["escape"] * (not given)
            broken = _BEGINNING.match(text, at)
            return broken.end() if broken and text[at] == "[" else at
        keys += [RETRACT] * given
        if sequence[0] == PASTE_START:
            self._pasted = []
        elif key := _named(sequence[0]):
            keys.append(key)
        return sequence.end()

    def _paste(self, text: str, at: int, pasted: list[str], keys: list[Key]) -> int:
        end = text.find(PASTE_END, at)
        if end < 0 and (interrupt := text.find("\x03", at)) >= 0:
            self._pasted = None  # Ctrl+C is the way out of a paste whose end was lost.
            return interrupt + 1
        if end < 0:
            marker = text.rfind(ESCAPE, at)
            end = marker if marker >= 0 and PASTE_END.startswith(text[marker:]) else len(text)
            self._held = text[end:]
            pasted += [text[at:end]] * (sum(map(len, pasted)) <= LONGEST_PASTE)
            return len(text)
        whole, self._pasted = "".join(pasted) + text[at:end], None
        keys.append(Paste(cleaned(whole)) if len(whole) <= LONGEST_PASTE else Paste(""))
        return end + len(PASTE_END)


def cleaned(pasted: str) -> str:
    return pasted.replace("\0", "").replace("\r\n", "\n").replace("\r", "\n")


def _plain(character: str) -> list[Key]:
    if character in _CONTROLS:
        return [_CONTROLS[character]]
    if "\x01" <= character <= "\x1a":
        return [f"ctrl+{chr(ord(character) + 96)}"]
    return [character] if character.isprintable() else [" "] * (character == "\xa0")


def _named(sequence: str) -> str | None:
    """Shift, Ctrl and Alt are ignored. An unknown sequence is no key at all."""
    if sequence in _WHOLE or sequence.startswith("[["):
        return _WHOLE.get(sequence)
    if number := re.fullmatch(r"\[([0-9])(;[0-9]+)?[~$^]", sequence):
        return _BY_NUMBER.get(int(number[1]))
    on_pad = _NUMBER_PAD.get(sequence[-1]) if sequence[0] == "O" else None
    return on_pad or _BY_LETTER.get(sequence[-1])
