"""The equations that models of enrolment by grade share."""

from engine.evidence.explain.working import Working, percent
from engine.store.contents import ENTERED


def total(w: Working) -> None:
    w.show_sum("the sum of the grades", w.take_along("ENROL", "GRADE"))


def bound(sign: str, w: Working) -> None:
    """One end of the 80% range."""
    middle = w.take("TOTENROL")
    if not (middle.value and w.subject.value):
        return
    margin = max(w.subject.value / middle.value, middle.value / w.subject.value) - 1
    own = "MARGIN" in w.file.variables and w.peek("MARGIN").origin and w.take("MARGIN")
    w.show(f"the total {sign} (100% + the margin)", f"{middle} {sign} (100% + {percent(margin)})")
    if not (own and own.origin == ENTERED):
        w.lines.append("Eight in ten past errors, so far ahead and at this size, were within it.")
