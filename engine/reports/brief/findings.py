"""A brief's sentences, made from its figures."""

import math
import re
from collections.abc import Sequence

from engine.notation.numbers import restyled, show_number
from engine.reports.brief.outline import Outline, Sentence
from engine.reports.brief.series import Reader, Series, Years
from engine.reports.large_sums import DUST
from engine.settings import settings
from labels.messages import say, sentences

BLANK = re.compile(r"\{([a-z_.]+)\}")
STEADY = 0.005  # A change of less than this share is none.
MOST_TIMES = 3  # A larger rise is not told as a percentage.
TURNING = 0.02  # A peak or a trough is told if it lies this far beyond both ends.


class Findings:
    def __init__(self, outline: Outline, reader: Reader, years: Years) -> None:
        self._figures, self._reader, self._years = outline.figures, reader, years

    def of(self, outlined: Sequence[Sentence]) -> list[str]:
        """Write those of the sentences that hold."""
        return [text for sentence in outlined if (text := self._written(sentence))]

    def _series(self, key: str) -> Series | None:
        return self._reader.whole(self._figures[key])

    def _written(self, sentence: Sentence) -> str:
        if sentence.unless and self._series(sentence.unless):
            return ""
        if sentence.trend:
            series = self._series(sentence.trend)
            return _trend(sentence.text, series, self._years) if series else ""
        signed = sentence.positive or sentence.negative or sentence.nil
        if signed:
            key, fact = signed.split(".")
            value = _value(series, fact, self._years) if (series := self._series(key)) else math.nan
            holds = {sentence.positive: value >= DUST, sentence.negative: value <= -DUST}
            if not holds.get(signed, abs(value) < DUST):
                return ""
        texts = {name: self._blank(name, name == signed) for name in BLANK.findall(sentence.text)}
        return (
            BLANK.sub(lambda blank: texts[blank[1]], sentence.text) if all(texts.values()) else ""
        )

    def _blank(self, name: str, is_unsigned: bool) -> str:
        """Fill {now}, {end} or {years}, or a figure's now, end, total, years, share or history."""
        years = self._years
        if "." not in name:
            return years.label(*{"now": [years.now], "end": [years.end], "years": years.plan}[name])
        key, fact = name.split(".")
        if not (series := self._series(key)):
            return ""
        covered = series.first_run(years.plan)
        if fact == "years":
            return years.label(*covered) if covered else ""
        if fact == "history":
            past = [
                year for year in years.period.levels if min(series.by_year) <= year <= years.now
            ]
            return years.label(*past) if past else ""
        if fact == "share":
            whole = self._series(series.figure.share_of)
            size = whole.total(covered) if whole else math.nan
            return _percent(series.total(covered) / size) if size > 0 else ""
        value = _value(series, fact, years)
        return "" if math.isnan(value) else series.in_words(abs(value) if is_unsigned else value)


def _value(series: Series, fact: str, years: Years) -> float:
    if fact == "total":
        return series.total(series.first_run(years.plan))
    return series.at({"now": years.now, "end": years.end}[fact])


def _percent(share: float) -> str:
    text = show_number(abs(share), 1 if abs(share) < 0.1 else 0, percent=True)
    return restyled(text, settings().decimal) + "%"


def _trend(subject: str, series: Series, years: Years) -> str:
    """Say how a figure moves over the plan, and where it turns."""
    covered = series.first_run([years.now, *years.plan])
    if len(covered) < 2 or series.is_nothing:
        return ""
    first, last = series.at(covered[0]), series.at(covered[-1])
    start, end = (
        say("{value} in {year}", value=series.in_words(series.at(year)), year=years.label(year))
        for year in (covered[0], covered[-1])
    )
    has_percent = series.variable.is_count and first > 0 and 0 <= last < MOST_TIMES * first
    change = _percent(last / first - 1) if has_percent else ""
    if abs(last - first) <= STEADY * abs(first) or series.in_words(first) == series.in_words(last):
        move = say("{subject} is {start} and {end}.", subject=subject, start=start, end=end)
    elif change and last > first:
        move = say(
            "{subject} rises by {change}, from {start} to {end}.",
            subject=subject,
            change=change,
            start=start,
            end=end,
        )
    elif change:
        move = say(
            "{subject} falls by {change}, from {start} to {end}.",
            subject=subject,
            change=change,
            start=start,
            end=end,
        )
    elif last > first:
        move = say("{subject} rises from {start} to {end}.", subject=subject, start=start, end=end)
    else:
        move = say("{subject} falls from {start} to {end}.", subject=subject, start=start, end=end)
    return sentences(move, _turn(series, covered, years) if series.variable.is_count else "")


def _turn(series: Series, covered: Sequence[int], years: Years) -> str:
    ends = (series.at(covered[0]), series.at(covered[-1]))
    margin = TURNING * max(map(abs, ends))
    peak, trough = max(covered, key=series.at), min(covered, key=series.at)
    if series.at(peak) > max(ends) + margin:
        value = series.in_words(series.at(peak))
        return say("It peaks at {value} in {year}.", value=value, year=years.label(peak))
    if series.at(trough) < min(ends) - margin:
        value = series.in_words(series.at(trough))
        return say("It is lowest in {year}, at {value}.", value=value, year=years.label(trough))
    return ""
