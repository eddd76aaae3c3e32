"""Which slip of the fingers would turn the expected figure into the one that was typed."""

from engine.evidence.checks.doubts import whole

CLOSE = 0.2  # A guess must leave no more than this part of the distance to the expected figure.


def likely_slip(typed: float, expected: float) -> str:
    """A sentence, or the empty string."""
    if typed != int(typed) and abs(typed * 1000 - expected) < CLOSE * expected:
        return f"Was {whole(typed * 1000)} meant, with the point marking thousands?"
    digits = str(int(typed))
    places = range(len(digits))
    guesses = {
        "two digits swapped": [
            digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :] for at in places[:-1]
        ],
        "a digit too many": [digits[:at] + digits[at + 1 :] for at in places if digits[1:]],
        "its first digit wrong": [first + digits[1:] for first in "123456789"],
        "its second digit wrong": [digits[0] + n + digits[2:] for n in "0123456789" if digits[2:]],
    }
    if typed and typed < expected / 4 and len(str(round(expected * (1 + CLOSE)))) > len(digits):
        return "A digit may have been left out."
    if len(digits) < 2:
        return ""
    room = CLOSE * min(abs(typed - expected), expected)
    for slip, texts in guesses.items():
        numbers = [int(text) for text in texts if text[0] != "0"]
        best = min(numbers, key=lambda number: abs(number - expected), default=None)
        if best is not None and abs(best - expected) <= room:
            return f"It may be {whole(best)} with {slip}."
    return ""
