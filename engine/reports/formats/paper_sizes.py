"""The sizes of paper, in millimetres."""

from typing import NamedTuple

MARGIN = 17


class Paper(NamedTuple):
    name: str
    width: float
    height: float
    number_in_excel: int


PAPERS = {"a4": Paper("A4", 210, 297, 9), "letter": Paper("Letter", 215.9, 279.4, 1)}
