"""The tool microdata: a file of the simulated persons, at one time or as a panel."""

from collections.abc import Mapping
from typing import Any

from engine.models.microsim.methods.people import People
from engine.models.microsim.tools.answers import REPLACE, REPLICATE, year_option, year_within
from engine.models.microsim.tools.csv_output import CsvColumns, CsvOutput, csv_output
from engine.models.microsim.tools.replay import Replay, person_ids
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.declaration import Tool
from engine.running.options import FileName, WholeNumber
from engine.store.projection import Projection
from labels import Dimension
from labels.messages import plural


def write_microdata(file: Projection, answers: Mapping[str, Any], progress: Progress) -> str:
    years = _years_to_write(file.dimensions["PERIOD"], answers)
    with csv_output(answers["file"], replace=answers["replace"] == "yes") as output:
        replay = Replay(file, answers["replicate"], years[-1], progress)
        for year in years:
            while replay.year < year:
                replay.advance()
            for people in replay.people.blocks():
                output.add(_columns(replay, people))
    return _summary(output, years)


def _years_to_write(period: Dimension, answers: Mapping[str, Any]) -> range:
    if every := answers["every"]:
        first = year_within(period, answers, "first", default=period.start)
        last = year_within(period, answers, "last", default=period.last)
        if first <= last:
            return range(first, last + 1, every)
    else:
        year = year_within(period, answers, "first", default=period.last)
        if year_within(period, answers, "last", default=year) == year:
            return range(year, year + 1)
    raise Refusal("For a panel, give a first year, a later last one, and every=1 or more.")


def _columns(replay: Replay, people: People) -> CsvColumns:
    return {
        "id": person_ids(people),
        "weight": replay.weight,
        "time": str(replay.year),
        "birth": (replay.start + people.birth_time).round(4).tolist(),
        "sex": replay.names("SEX", people.sex),
        "district": replay.names("DISTRICT", people.district),
        "birthplace": replay.names("DISTRICT", people.birthplace),
        "ethnicity": replay.names("ETHNIC", people.ethnicity),
        **replay.schooling(people),
        "primary_fate": replay.primary_outcomes(people),
        "parity": people.parity.tolist(),
    }


def _summary(output: CsvOutput, years: range) -> str:
    if len(years) == 1:
        return plural(
            output.records,
            "Wrote {count:,} record to {path}, for 1 January {year}.",
            "Wrote {count:,} records to {path}, for 1 January {year}.",
            path=output.path,
            year=years[0],
        )
    return plural(
        output.records,
        "Wrote {count:,} record to {path}, for 1 January {first} to {last}.",
        "Wrote {count:,} records to {path}, for 1 January {first} to {last}.",
        path=output.path,
        first=years[0],
        last=years[-1],
    )


MICRODATA = Tool(
    "microdata",
    "Write the simulated persons, once or as a panel",
    options=(
        FileName("file", "To which CSV file?", endings=(".csv",), default="persons.csv"),
        WholeNumber(
            "every",
            "Every how many years?",
            lowest=0,
            highest=300,
            default=0,
            help="0 writes one year.",
        ),
        year_option(
            "first",
            "On 1 January of which year, or first year?",
            "With auto: the last year, or for a panel the first.",
        ),
        year_option("last", "Until which year, for a panel?", "With auto: the last year."),
        REPLICATE,
        REPLACE,
    ),
    perform=write_microdata,
)
