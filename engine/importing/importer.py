"""Importing a source into a variable: all of it as one change, or none of it."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from engine.editing.levels import by_dimension, store_dimension
from engine.importing.choices import Choices, Doubt
from engine.importing.figures.entries import Entries
from engine.importing.figures.months import dimensions_for, with_months_joined
from engine.importing.figures.planning import plan
from engine.importing.figures.selecting import select
from engine.importing.layout.layout import Request
from engine.importing.layout.sheets import choose_sheets, cut_sheets, wording
from engine.importing.layout.tables import Cut
from engine.importing.meaning.content import TEXT, Content
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.remembering import combined, form_of, recalled, remember
from engine.importing.report import Imported
from engine.importing.source.cells import Sheet, Source
from engine.importing.source.opening import open_source
from engine.progress import Progress, part_of, silently
from engine.refusal import Refusal
from engine.store.projection import Projection
from engine.store.variable import Variable


def import_file(
    file: Projection,
    name: str,
    path: str | os.PathLike[str],
    choices: Choices,
    *,
    dry_run: bool = False,
    progress: Progress = silently,
) -> Imported:
    importer = Importer(file, file.variable(name), path)
    return importer.run(importer.recall(choices, progress), dry_run=dry_run, progress=progress)


def import_source(
    file: Projection,
    variable: Variable,
    source: Source,
    choices: Choices,
    *,
    dry_run: bool = False,
    progress: Progress = silently,
) -> Imported:
    """For a table that is in memory already. Nothing is remembered of it."""
    return Importer(file, variable, source).run(choices, dry_run=dry_run, progress=progress)


class Importer:
    """Reads its source once, however often the choices are changed and tried."""

    def __init__(
        self, file: Projection, variable: Variable, source: Source | str | os.PathLike[str]
    ) -> None:
        self._file, self._variable, self._origin = file, variable, source
        self._opened: tuple[tuple[str | None, str | None], Source] | None = None
        self.headings: Sequence[str] = ()  # As far as the last run saw.
        self.sheets: Sequence[str] = ()

    def forget_source(self) -> None:
        self._opened = None

    def recall(self, given: Choices, progress: Progress = silently) -> Choices:
        """The choices, with those that the last source of this form needed."""
        forms = {} if given.afresh else recalled(self._file, self._variable.name)
        for form, earlier in reversed(forms.items()):
            try:
                is_odd = self._source(given, progress).guessed_encoding
            except Doubt as doubt:
                is_odd = doubt.choice == "encoding"
            except Refusal:
                break
            encoding = given.encoding or (earlier.encoding if is_odd else None)
            try:
                names = self._source(replace(given, encoding=encoding), progress).sheet_names
                choices = combined(replace(given, encoding=encoding), earlier, names)
                request = self._request(choices, progress)
                if form in (
                    form_of(wording(parts, request)) for parts in cut_sheets(request).values()
                ):
                    return choices
            except Refusal:
                continue
        return given

    def run(self, choices: Choices, *, dry_run: bool, progress: Progress = silently) -> Imported:
        file, variable = self._file, self._variable
        with _naming_the_variable(variable, choices):
            request = self._request(choices, progress)
            self.sheets = request.content.source.sheet_names
            progress("Finding the table", 0.5)
            cuts = cut_sheets(request)
            self.headings = _headings(cuts, request)
            layouts = choose_sheets(cuts, request)
            entries = select(Entries.of(request.content.source, layouts), request)
            entries, request = with_months_joined(file, entries, request)
            progress("Checking the figures", 0.6)
            if dry_run:
                with file.reading():
                    return _with_memory(plan(file, entries, request).report, choices)
            with file.change(f"Import {variable.name} from {entries.source.name}") as change:
                dimensions, cells, report = plan(file, entries, request)
                if not isinstance(self._origin, Source):
                    # Adding up rows that nothing tells apart must be asked for each time.
                    adds = choices.sum and (len(entries.others) > 1 or bool(choices.value))
                    kept = replace(choices, sum=adds, columns=request.mapped)
                    form = form_of(wording(cuts[layouts[0].table.sheet], request))
                    remember(file, change, variable.name, form, kept)
                del request, cuts, layouts, entries
                self.forget_source()  # Saving needs the memory.
                progress("Saving the figures", 0.8)
                for dimension in dimensions:
                    store_dimension(file, change, dimension)
                change.enter(variable, cells)
        return _with_memory(report, choices)

    def _source(self, choices: Choices, progress: Progress) -> Source:
        if isinstance(self._origin, Source):
            return self._origin
        how = choices.sheet, choices.encoding
        if self._opened is None or self._opened[0] != how:
            self._opened = how, open_source(self._origin, *how, part_of(progress, 0, 2))
        return self._opened[1]

    def _request(self, choices: Choices, progress: Progress) -> Request:
        file, variable = self._file, self._variable
        at = by_dimension(file, variable, choices.at)
        mapped: dict[str, str] = {}
        for word, where in choices.columns.items():  # A later one wins over one remembered.
            mapped |= by_dimension(file, variable, {word: where})
        content = Content(self._source(choices, progress), choices.labels)
        texts = [content.text(code) for code in np.flatnonzero(content.kinds == TEXT).tolist()]
        lexicon = Lexicon(file, variable, dimensions_for(file, variable, texts))
        return Request(content, lexicon, choices, mapped, at)


def _headings(cuts: dict[Sheet, Cut], request: Request) -> list[str]:
    tables = [parts.tables[0] for parts in cuts.values()]
    codes = (code for table in tables for code in table.sheet.codes[table.tiers].ravel().tolist())
    return list(
        dict.fromkeys(filter(None, (" ".join(request.content.text(c).split()) for c in codes)))
    )


def _memory(choices: Choices) -> str:
    flags = choices.remembered.as_flags() if choices.remembered else ""
    return flags and f"Remembered from a file of this form: {flags}. To do without, use --afresh."


def _with_memory(report: Imported, choices: Choices) -> Imported:
    return replace(report, notes=(_memory(choices), *report.notes)) if _memory(choices) else report


@contextmanager
def _naming_the_variable(variable: Variable, choices: Choices) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        if type(refusal) in (Refusal, Doubt):
            refusal.args = (
                f"{variable.name} was not imported. {refusal} {_memory(choices)}".strip(),
            )
        raise
