"""What some words say is counted: enrolment, repeaters, teachers and so on."""

from engine.importing.meaning.lexicon import KINDS_OF_PUPILS, MEASURES, Lexicon
from labels.words import spaced


def measures_in(text: str, lexicon: Lexicon) -> set[str]:
    """Find the measures that a text speaks of.

    "Pupils" could be any kind of them, but in "pupils who are repeaters" they are not.
    """
    found: set[str] = set()
    for part in text.split(","):
        for words in lexicon.split_at(spaced(part), "and"):
            measures = {measure for measure in MEASURES if lexicon.has(words, measure)}
            if lexicon.has(words, "pupils") and measures.isdisjoint(KINDS_OF_PUPILS):
                measures |= set(KINDS_OF_PUPILS)
            found |= measures
    return found


def is_own_measure(text: str, lexicon: Lexicon) -> bool:
    """Tell whether a text speaks of what the variable's description does."""
    return bool(measures_in(text, lexicon) & measures_in(lexicon.variable.description, lexicon))


def is_other_measure(text: str, lexicon: Lexicon) -> bool:
    """Tell whether a text and the variable's description speak of different things."""
    own, found = measures_in(lexicon.variable.description, lexicon), measures_in(text, lexicon)
    return bool(own) and bool(found) and own.isdisjoint(found)
