"""The tool import-population: a starting population, with one weighted record for each person."""

from collections.abc import Mapping
from typing import Any

from engine.arrays import Array
from engine.editing.levels import is_placeholder
from engine.importing.source.rows import ENDINGS, open_rows
from engine.models.microsim.methods.people import ABROAD
from engine.models.microsim.options import RECORDS
from engine.models.microsim.tools.answers import RequiredFile
from engine.models.microsim.tools.entering import name_levels
from engine.models.microsim.tools.paired_dimensions import new_levels_note
from engine.models.microsim.tools.population_cells import is_code
from engine.models.microsim.tools.population_records import read_records
from engine.models.microsim.tools.population_table import (
    MOST_RECORDS,
    NOT_KNOWN,
    PopulationTable,
    read_table,
)
from engine.notation.csv_escaping import unescaped
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.declaration import Tool
from engine.running.options import Text, WholeNumber
from engine.store.change import Change
from engine.store.contents import ENTERED
from engine.store.projection import Projection
from labels import fold
from labels.messages import listing, plural, say, sentences

DIMENSION_OF_COLUMN = {"district": "DISTRICT", "ethnicity": "ETHNIC"}


def import_population(file: Projection, answers: Mapping[str, Any], progress: Progress) -> str:
    source = open_rows(answers["file"], answers["sheet"], answers["encoding"])
    table = read_table(source, answers["records"], progress)
    with file.change(say("Import the starting population {file}", file=source.name)) as change:
        notes = [*source.notes, *_adopt_names(file, change, table)]
        residents = _residents(read_records(table, file.dimensions))
        if residents["weight"].sum() == 0:
            raise Refusal(
                say(
                    "{file} has no resident with a weight above 0. Check the file.",
                    file=source.name,
                )
            )
        change.put_dataset(RECORDS, residents)
        Batch.of(file, {"microsim.start": "auto"}).remember(change)

    if left_out := len(table.lines) - len(residents["weight"]):
        notes.append(
            plural(
                left_out,
                "Left out {count:,} record of persons abroad or in a pool.",
                "Left out {count:,} records of persons abroad or in a pool.",
            )
        )
    if table.unused_headings:
        notes.append(say("Not used: {headings}.", headings=listing(table.unused_headings)))
    if ("POP", ENTERED) in file.digests:
        notes.append("Runs now start from these records. Clear POP, or tables show its entries.")
    summary = _summary(table, residents["weight"], file.dimensions["PERIOD"].start)
    return "\n".join([summary, *notes])


def _adopt_names(file: Projection, change: Change, table: PopulationTable) -> list[str]:
    """Give the records' names to each dimension that has none yet. Return a note for each."""
    notes = []
    for column, dimension in DIMENSION_OF_COLUMN.items():
        if column not in table.columns or not is_placeholder(file, file.dimensions[dimension]):
            continue
        texts = {unescaped(" ".join(text.split())) for text in table.columns[column].texts}
        names = {fold(text): text for text in sorted(texts - NOT_KNOWN)}
        names.pop("abroad", None)
        has_only_codes = all(is_code(name) for name in names)
        if not has_only_codes and not file.is_entered_along(dimension):
            name_levels(file, change, dimension, [names[folded] for folded in sorted(names)])
            notes.append(new_levels_note(file.dimensions[dimension]))
    return notes


def _residents(records: Mapping[str, Array]) -> dict[str, Array]:
    """Leave out the persons who are abroad or in a pool, and the column of pools."""
    is_resident = records["district"] != ABROAD
    if "pool" in records:
        is_in_pool = records["pool"] > 0
        is_resident &= ~is_in_pool
    return {name: column[is_resident] for name, column in records.items() if name != "pool"}


def _summary(table: PopulationTable, weights: Array, year: int) -> str:
    what_was_read = plural(
        len(weights),
        "Read {count:,} record for {persons:,.0f} persons on 1 January {year}.",
        "Read {count:,} records for {persons:,.0f} persons on 1 January {year}.",
        persons=weights.sum(),
        year=year,
    )
    if table.by_position:
        return sentences(what_was_read, "The columns were taken by position, as DYNAMIS-POP's.")
    return sentences(what_was_read, "The columns were taken by their headings.")


IMPORT_POPULATION = Tool(
    "import-population",
    "Read a starting population from records of persons",
    options=(
        RequiredFile("file", "Which file of records?", endings=ENDINGS),
        WholeNumber(
            "records",
            "How many of its records?",
            lowest=1,
            highest=MOST_RECORDS,
            help="With auto: all. To take only the first, they must be in random order, and "
            "REALPOP must give the real size.",
        ),
        Text("sheet", "Which sheet, if it is a workbook?", hint="Give the name of a sheet."),
        Text("encoding", "Which encoding, if it is text?", hint="Give a name such as cp1252."),
    ),
    perform=import_population,
)
