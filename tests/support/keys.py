"""Keys written as <enter> or <down*3>, and the bytes that xterm sends for them."""

import re

SENT = {
    "enter": "\r", "tab": "\t", "backtab": "\x1b[Z", "esc": "\x1b", "backspace": "\x7f",
    "up": "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D",
    "home": "\x1b[H", "end": "\x1b[F", "pgup": "\x1b[5~", "pgdn": "\x1b[6~", "delete": "\x1b[3~",
    "paste": "\x1b[200~", "/paste": "\x1b[201~",
    **{f"^{letter}": chr(ord(letter) - 64) for letter in "CELTUYZ"},
}  # fmt: skip
_NAMED = re.compile(rf"<({'|'.join(map(re.escape, SENT))})(?:\*([0-9]+))?>")


def spelled(text: str) -> str:
    return _NAMED.sub(lambda match: SENT[match[1]] * int(match[2] or 1), text)


def keyed(*values: object) -> str:
    return "".join(f"{value}<enter>" for value in values)
