"""What the user says that some texts mean (--label), and which of those were met."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from labels import fold
from labels.words import spaced

FIGURES = "value"  # As in value:99=skip, which is for the cells of figures alone.


class Meaning(NamedTuple):
    """One --label."""

    written: str  # All before the equals sign.
    scope: str  # A dimension's name, FIGURES, or nothing for any place.
    text: str
    meaning: str


class Relabelling:
    """The texts to read as others.

    A whole cell of text is relabelled first, and only once. What is left is looked for among the
    labels and inside the headings, and last of all a number is looked for among the figures.
    """

    def __init__(self, labels: Mapping[str, str]) -> None:
        self._labels = labels
        self._written = {fold(written): written for written in labels}
        self._left: list[Meaning] = []
        self.met: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._labels)

    def of_cell(self, text: str) -> str | None:
        """Give the meaning of a whole cell or a sheet's name, if it has one."""
        if (written := self._written.get(fold(text))) is None:
            return None
        self.met.add(written)
        return self._labels[written]

    def unmet(self) -> dict[str, str]:
        return {text: meaning for text, meaning in self._labels.items() if text not in self.met}

    def go_on_with(self, meanings: Iterable[Meaning]) -> None:
        """Take the meanings that fit no whole cell, each with its scope."""
        self._left = list(meanings)

    def within(self, *scopes: str) -> list[Meaning]:
        return [each for each in self._left if each.scope in scopes]

    def of_labels(self, texts: list[str], *scopes: str) -> list[str]:
        """Put the meanings in place of some whole labels."""
        by_text = {fold(each.text): each for each in self.within(*scopes)}
        if not by_text:
            return texts
        found = [by_text.get(fold(text)) for text in texts]
        self.met.update(each.written for each in found if each)
        return [each.meaning if each else text for each, text in zip(found, texts, strict=True)]

    def find_in(self, words: str, meanings: list[Meaning]) -> tuple[Meaning, str, str] | None:
        """Find the longest of some texts in spaced words. Give the words before and after too."""
        for each in sorted(meanings, key=lambda each: -len(each.text)):
            before, found, after = f" {words} ".partition(f" {spaced(each.text)} ")
            if found.strip() and not (before.endswith("~") or after.startswith("~")):
                self.met.add(each.written)
                return each, before.strip(), after.strip()
        return None
