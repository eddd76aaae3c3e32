"""A file of the simulated persons, at one time or as a panel."""

from collections.abc import Mapping
from typing import Any

from engine.models.microsim.methods.people import People
from engine.models.microsim.tools.answers import year_option, year_within
from engine.models.microsim.tools.persons import OPTIONS, Columns, Replay, identities, sheet_at
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.declaration import Tool
from engine.running.options import FileName, WholeNumber
from engine.store.projection import Projection


def write_microdata(file: Projection, answers: Mapping[str, Any], progress: Progress) -> str:
    period = file.dimensions["PERIOD"]
    first = year_within(period, answers, "first", period.start if answers["every"] else period.last)
    last = year_within(period, answers, "last", period.last if answers["every"] else first)
    if last < first or (last > first and not answers["every"]):
        raise Refusal("For a panel, give a first year, a later last one, and every=1 or more.")
    years = range(first, last + 1, answers["every"] or 1)
    with sheet_at(answers["file"], answers) as sheet:
        replay = Replay(file, answers["replicate"], years[-1], progress)
        for year in years:
            while replay.year < year:
                replay.advance()
            for people in replay.people.blocks():
                sheet.add(_columns(replay, people))
    when = f"{first} to {years[-1]}" if len(years) > 1 else first
    return f"{sheet.summary()}, for 1 January {when}."


def _columns(replay: Replay, people: People) -> Columns:
    return {
        "id": identities(people),
        "weight": replay.weight,
        "time": str(replay.year),
        "birth": (replay.start + people.birth_time).round(4).tolist(),
        "sex": replay.names("SEX", people.sex),
        "district": replay.names("DISTRICT", people.district),
        "birthplace": replay.names("DISTRICT", people.birthplace),
        "ethnicity": replay.names("ETHNIC", people.ethnicity),
        **replay.schooling(people),
        "primary_fate": replay.fates(people),
        "parity": people.parity.tolist(),
    }


MICRODATA = Tool(
    "microdata",
    "Write the simulated persons, once or as a panel",
    (
        FileName("file", "To which CSV file?", endings=(".csv",), default="persons.csv"),
        WholeNumber("every", "Every how many years?", 0, 300, default=0, help="0 writes one year."),
        year_option(
            "first",
            "On 1 January of which year, or first year?",
            "With auto: the last year, or for a panel the first.",
        ),
        year_option("last", "Until which year, for a panel?", "With auto: the last year."),
        *OPTIONS,
    ),
    write_microdata,
)
