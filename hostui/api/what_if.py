"""The methods of `File` that ask what if."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from hostui.api.base import FilePart, as_text
from hostui.api.printouts import Sweep

if TYPE_CHECKING:
    from engine.what_if.seek import Answer


class WhatIf(FilePart):
    """The part of `File` that seeks and sweeps.

    Cells are named in one text, as in "PTR LEVEL=Primary PERIOD=2030". A value such as "x1.1" is a
    factor on the present values.
    """

    def seek(
        self,
        vary: str | Sequence[str],
        result: str,
        equals: float | str,
        *,
        between: tuple[float | str, float | str] | None = None,
        apply: bool = False,
    ) -> "Answer":
        """Find the input at which a result meets a figure. No answer, or several, is a Refusal.

        The answer has `value`, `is_factor`, `result` and `result_now`.
        """
        from engine.what_if import seek as seeking

        ends = None if between is None else [as_text(end) for end in between]
        answer = seeking.seek(self._file, _several(vary), result, as_text(equals), ends)
        if apply:
            seeking.apply(self._file, answer)
        return answer

    def sweep(
        self,
        result: str | Sequence[str],
        vary: Mapping[str, Iterable[float | str]] | None = None,
    ) -> Sweep:
        """Show results over the values of one or two inputs. With none, rank the assumptions."""
        from engine.what_if.sweep import sweep

        varied = [(cells, [*map(as_text, values)]) for cells, values in (vary or {}).items()]
        return Sweep(sweep(self._file, _several(result), varied))


def _several(texts: str | Sequence[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)
