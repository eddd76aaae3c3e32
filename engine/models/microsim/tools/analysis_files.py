"""The tool analysis-files: the four files that a census and a survey of the country would give."""

from collections.abc import Mapping
from typing import Any

from engine.models.microsim.tools.answers import REPLACE, REPLICATE, year_option, year_within
from engine.models.microsim.tools.csv_output import csv_output
from engine.models.microsim.tools.replay import Replay
from engine.models.microsim.tools.survey import YEARS_OF_BIRTHS, SimulatedSurvey
from engine.progress import Progress
from engine.refusal import Refusal
from engine.running.declaration import Tool
from engine.running.options import Text
from engine.store.projection import Projection
from labels.messages import plural, say


def write_analysis_files(file: Projection, answers: Mapping[str, Any], progress: Progress) -> str:
    period = file.dimensions["PERIOD"]
    year = year_within(period, answers, "year", default=period.last)
    if year == period.start:
        raise Refusal(
            say("The files look back a year at least. Choose a year after {year}.", year=year)
        )
    prefix = answers["file"].removesuffix(".csv")
    replace = answers["replace"] == "yes"
    with (
        csv_output(f"{prefix}-residents.csv", replace=replace) as residents,
        csv_output(f"{prefix}-emigrants.csv", replace=replace) as emigrants,
        csv_output(f"{prefix}-births.csv", replace=replace) as births,
        csv_output(f"{prefix}-children.csv", replace=replace) as children,
    ):
        replay = Replay(file, answers["replicate"], year, progress)
        survey = SimulatedSurvey(replay, year)
        for people in replay.people.blocks():
            residents.add(survey.residents(people))
            births.add(survey.birth_histories(people))
        emigrants.add(survey.emigrants())
        for events in survey.recent_years:
            children.add(survey.children(events))

    lines = [
        plural(
            output.records,
            "Wrote {count:,} record to {path}.",
            "Wrote {count:,} records to {path}.",
            path=output.path,
        )
        for output in (residents, emigrants, births, children)
    ]
    if year - period.start < YEARS_OF_BIRTHS:
        lines.append(
            say("Of a woman's births before {year}, only the last has a date.", year=period.start)
        )
    return "\n".join(lines)


ANALYSIS_FILES = Tool(
    "analysis-files",
    "Write residents, emigrants, births and children",
    options=(
        Text("file", "How do the four files' names begin?", hint="Give a name.", default="survey"),
        year_option("year", "On 1 January of which year?", "With auto: the last year."),
        REPLICATE,
        REPLACE,
    ),
    perform=write_analysis_files,
)
