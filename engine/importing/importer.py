"""Importing a source into a variable: all of it as one change, or none of it."""

import os
from collections.abc import Sequence
from dataclasses import replace

from engine.editing.levels import PLACE_CODES, by_dimension, store_dimension
from engine.importing.asking import gather_questions
from engine.importing.choices import ROWS, Choices
from engine.importing.figures.entries import Entries, list_entries
from engine.importing.figures.months import dimensions_to_look_for, join_months_to_years
from engine.importing.figures.planning import plan_import
from engine.importing.figures.selecting import select_entries
from engine.importing.layout.request import ImportRequest
from engine.importing.layout.sheets import choose_sheets, find_tables, heading_words
from engine.importing.layout.tables import SheetParts
from engine.importing.meaning.lexicon import Lexicon
from engine.importing.meaning.parsed_cells import ParsedCells
from engine.importing.meaning.relabelling import Relabelling
from engine.importing.questions import Doubt
from engine.importing.remembering import form_of, remember, remembered_choices, with_remembered
from engine.importing.report import Imported
from engine.importing.source.cells import Source
from engine.importing.source.opening import open_source
from engine.progress import Progress, part_of, silently
from engine.refusal import Refusal
from engine.store.change import Change
from engine.store.projection import Projection
from engine.store.variable import Variable
from labels.messages import say, sentences

MOST_CELLS_TRIED_OFTEN = 100_000  # In a larger source, only the likeliest answers are tried.


def import_file(
    file: Projection,
    name: str,
    path: str | os.PathLike[str],
    choices: Choices,
    *,
    dry_run: bool = False,
    progress: Progress = silently,
) -> Imported:
    """Import a text file or a workbook, with the choices remembered for a file of its form."""
    importer = Importer(file, file.variable(name), path)
    return importer.run(importer.recall(choices, progress), dry_run=dry_run, progress=progress)


def import_source(
    file: Projection, variable: Variable, source: Source, choices: Choices, *, dry_run: bool = False
) -> Imported:
    """Import a table that is in memory already. Nothing is remembered of it."""
    return Importer(file, variable, source).run(choices, dry_run=dry_run)


class Importer:
    """An import that can be tried with one set of choices after another. It reads the file once."""

    def __init__(
        self, file: Projection, variable: Variable, source: Source | str | os.PathLike[str]
    ) -> None:
        self._file = file
        self._variable = variable
        self._source_or_path = source
        self._opened: Source | None = None
        self._opened_with: tuple[str | None, str | None] = (None, None)  # Sheet and encoding.
        # As far as the last run saw. The menus offer them as answers.
        self.headings: Sequence[str] = ()
        self.sheet_names: Sequence[str] = ()

    def forget_source(self) -> None:
        """Let go of what was read, so that the next run reads the file again."""
        self._opened = None

    def recall(self, given: Choices, progress: Progress = silently) -> Choices:
        """Add the choices that the last source of this form needed to those that are given."""
        by_form = {} if given.afresh else remembered_choices(self._file, self._variable.name)
        for form, earlier in reversed(by_form.items()):
            try:
                is_encoding_unsure = self._source(given, progress).is_encoding_guessed
            except Doubt as doubt:
                is_encoding_unsure = any(each.adds.encoding for each in doubt.questions[0].answers)
            except Refusal:
                break
            choices = given
            if is_encoding_unsure and not given.encoding:
                choices = replace(given, encoding=earlier.encoding)
            try:
                sheet_names = self._source(choices, progress).sheet_names
                choices = with_remembered(choices, earlier, sheet_names)
                if _has_form(form, self._request(choices, progress)):
                    return choices
            except Refusal:
                continue
        return given

    def run(self, choices: Choices, *, dry_run: bool, progress: Progress = silently) -> Imported:
        """Import the source, or only try. If anything is in doubt, ask about all of it at once."""
        opening = say("{variable} was not imported.", variable=self._variable.name)
        try:
            return self._take_through(choices, dry_run=dry_run, progress=progress)
        except Doubt as doubt:
            first = Doubt(*doubt.questions)  # Without the memory that its traceback holds.
        except Refusal as refusal:
            if type(refusal) is Refusal:
                refusal.args = (sentences(opening, str(refusal), _remembered_note(choices)),)
            raise

        def trial(supposed: Choices) -> Refusal | None:
            progress("Looking for further questions", 0.9)
            return self._refusal_with(supposed)

        sheets = self._opened.sheets if self._opened else ()
        is_small = sum(sheet.codes.size for sheet in sheets) <= MOST_CELLS_TRIED_OFTEN
        seen = self.headings, self.sheet_names
        questions, suggested = gather_questions(first, choices, trial, tries_every_answer=is_small)
        self.headings, self.sheet_names = seen
        opening = sentences(opening, _remembered_note(choices))
        raise Doubt(*questions, opening=opening, suggested=suggested)

    def _refusal_with(self, choices: Choices) -> Refusal | None:
        try:
            self._source(choices, silently)
            with self._file.reading():
                self._take_through(choices, dry_run=True, progress=silently)
        except Refusal as refusal:
            return refusal.with_traceback(None)
        return None

    def _take_through(self, choices: Choices, *, dry_run: bool, progress: Progress) -> Imported:
        """Take the source through all the stages, and store its figures unless it is a dry run."""
        file, variable = self._file, self._variable
        request = self._request(choices, progress)
        self.sheet_names = request.source.sheet_names
        progress("Finding the table", 0.5)
        sheets = find_tables(request)
        self.headings = _distinct_headings(sheets, request)
        entries = list_entries(request.source, choose_sheets(sheets, request))
        entries = select_entries(entries, request)
        entries, request = join_months_to_years(file, entries, request)
        progress("Checking the figures", 0.6)
        if dry_run:
            with file.reading():
                return _noting_remembered(plan_import(file, entries, request).report, choices)
        summary = say(
            "Import {variable} from {source}", variable=variable.name, source=request.source.name
        )
        with file.change(summary) as change:
            plan = plan_import(file, entries, request)
            if not isinstance(self._source_or_path, Source):
                self._remember(change, entries, request)
            # Saving needs the memory.
            del request, sheets, entries
            self.forget_source()
            progress("Saving the figures", 0.8)
            for dimension in plan.dimensions:
                store_dimension(file, change, dimension)
            for name, record in plan.place_codes.items():
                change.put_record(PLACE_CODES, name, record)
            change.enter(variable, plan.cells)
        return _noting_remembered(plan.report, choices)

    def _source(self, choices: Choices, progress: Progress) -> Source:
        """Open the source, unless it is open with this sheet and encoding."""
        if isinstance(self._source_or_path, Source):
            return self._source_or_path
        wanted = (choices.sheet, choices.encoding)
        if self._opened is None or self._opened_with != wanted:
            first_half = part_of(progress, 0, 2)
            self._opened = open_source(
                self._source_or_path, choices.sheet, choices.encoding, first_half
            )
            self._opened_with = wanted
        return self._opened

    def _request(self, choices: Choices, progress: Progress) -> ImportRequest:
        """Parse the source's cells, and put the choices under the dimensions' own names."""
        file, variable = self._file, self._variable
        given_levels = by_dimension(file, variable, choices.at)
        mapped: dict[str, str] = {}
        for word, where in choices.columns.items():  # A later one wins over one remembered.
            mapped |= by_dimension(file, variable, {word: where})
        source, relabelling = self._source(choices, progress), Relabelling(choices.labels)
        parsed = ParsedCells(source, relabelling)
        dimensions = dimensions_to_look_for(file, variable, parsed.texts())
        lexicon = Lexicon(file, variable, dimensions, relabelling)
        return ImportRequest(parsed, lexicon, choices, mapped=mapped, given_levels=given_levels)

    def _remember(self, change: Change, entries: Entries, request: ImportRequest) -> None:
        choices = request.choices
        # Adding up rows that nothing tells apart must be asked for each time.
        are_told_apart = len(entries.other_labellings) > 1 or bool(choices.value)
        kept = replace(
            choices,
            sum=choices.sum and are_told_apart,
            sum_over=[column for column in choices.sum_over if column != ROWS],
            columns=request.mapped,
        )
        form = form_of(heading_words(entries.layouts[0].table, request.source))
        remember(self._file, change, self._variable.name, form, kept)


def _has_form(form: str, request: ImportRequest) -> bool:
    tables = [parts.tables[0] for parts in find_tables(request)]
    return any(form_of(heading_words(table, request.source)) == form for table in tables)


def _distinct_headings(sheets: list[SheetParts], request: ImportRequest) -> list[str]:
    """List the headings of each sheet's first table."""
    headings = [
        " ".join(request.parsed.text(code).split())
        for parts in sheets
        for code in parts.tables[0].heading_codes
    ]
    return list(dict.fromkeys(filter(None, headings)))


def _remembered_note(choices: Choices) -> str:
    """Say which choices were remembered. Empty if none were."""
    if not choices.remembered or not (flags := choices.remembered.as_flags()):
        return ""
    return say(
        "Remembered from a file of this form: {flags}. To do without, use --afresh.", flags=flags
    )


def _noting_remembered(report: Imported, choices: Choices) -> Imported:
    if note := _remembered_note(choices):
        return replace(report, notes=(note, *report.notes))
    return report
