"""Defining label formats. They are in the library, and a file has its own copy of those it uses."""

import re
from collections.abc import Sequence
from dataclasses import replace

from engine.define.kind import CHANGED, OWN, Field, Kind, Listed, items_from, origin_of, shelve
from engine.define.usage import layouts_where
from engine.editing.levels import recogniser
from engine.store.label_library import LABELS, label_format, labels_record
from engine.store.projection import Projection
from labels import Band, Dimension, LabelFormat, fold
from labels.dimension import LONGEST_NAME

ROW_HELP = "1=Primero names a level, 6-11=Primary a group, and 0-84/5 cuts into fives."
LEVELS_SHOWN = 200
_ROW = re.compile(r"(-?[0-9]{1,7})(?: *- *(-?[0-9]{1,7}))? *(?:= *(.+)|(?<=[0-9 ])/ *([0-9]{1,7}))")


class LabelFormats(Kind[LabelFormat]):
    word, noun = "labels", "label format"
    purpose = "Names for levels, such as grades in Spanish, and groups of levels"
    order = ("description", "rows")
    many = ("rows",)

    def listing(self) -> dict[str, Listed]:
        shipped, own = LABELS.shipped(), LABELS.own()
        in_file = {each.labels.name: each for each in self.file.dimensions.values()}
        listed = {
            name: Listed(
                str(record.get("description", "")) if isinstance(record, dict) else "",
                origin_of(name, shipped, own),
            )
            for name, record in (shipped | own).items()
        }
        return {n: Listed(f"Labels of {d.name}", OWN) for n, d in in_file.items()} | listed

    def blank(self) -> LabelFormat:
        return LabelFormat("")

    def fields(self, draft: LabelFormat) -> list[Field]:
        return [
            Field("description", "Description", draft.description, "What the format is for."),
            Field("rows", "Row", "\n".join(map(_row_text, draft.bands)), ROW_HELP, many=True),
        ]

    def preview(self, draft: LabelFormat) -> list[str]:
        if not draft.bands:
            return ["Each level is shown as its number."]
        levels = range(draft.bands[0].lower, draft.bands[-1].upper + 1)[:LEVELS_SHOWN]
        spans = (
            (label, "-".join(map(str, sorted({held[0], held[-1]}))))
            for label, held in draft.groups(levels)
        )
        return [", ".join(f"{label} ({span})" if label else span for label, span in spans)]

    def _load(self, name: str) -> LabelFormat:
        return next((each.labels for each in self._wearers(name)), None) or label_format(name)

    def _change(self, draft: LabelFormat, field: str, text: str) -> LabelFormat:
        if field == "description":
            return replace(draft, description=text)
        bands: list[Band] = []
        for item in items_from(text):
            bands.append(_band(item, bands[-1].upper + 1 if bands else 1))
        labels = [fold(label) for *_, label in bands if isinstance(label, str)]
        if len({*labels}) < len(labels):
            raise ValueError(f"the label {max(labels, key=labels.count)!r} is there twice")
        return replace(draft, bands=tuple(sorted(bands, key=lambda band: band.lower)))

    def _store(self, draft: LabelFormat, name: str) -> str:
        if name == "NONE":
            raise ValueError("NONE stands for no labels. Choose another name")
        draft, wearers, places = replace(draft, name=name), self._wearers(name), []
        with self.file.change(f"Change the labels {name}") as change:
            for dimension in wearers:
                change.put_dimension(labelled(self.file, dimension, draft))
                places.append(f"in {self.file.path.name}")
            # The names of one file's regions are no use to another.
            if all(dimension.kind != "named" for dimension in wearers):
                places.append(shelve(LABELS, name, labels_record(draft)))
        return " and ".join(dict.fromkeys(places))

    def _users(self, name: str) -> list[str]:
        grouped = layouts_where(lambda definition: name in definition.groups.values())
        return [*(f"the dimension {each.name}" for each in self._wearers(name)), *grouped]

    def _remove(self, name: str) -> None:
        was_changed = self.listing()[name].origin == CHANGED
        with self.file.change(f"Restore the labels {name}") as change:
            for dimension in self._wearers(name) if was_changed else ():
                if dimension.kind != "named":
                    change.put_dimension(
                        replace(dimension, labels=label_format(name, shipped_only=True))
                    )
            shelve(LABELS, name, None)

    def _wearers(self, name: str) -> list[Dimension]:
        return [each for each in self.file.dimensions.values() if each.labels.name == name]


def labelled(file: Projection, dimension: Dimension, labels: LabelFormat) -> Dimension:
    """The dimension under another format. A named one takes its names from it."""
    if dimension.kind == "named":
        if [band[:2] for band in labels.bands] != [(n, n) for n in range(1, len(labels.bands) + 1)]:
            raise ValueError(
                f"{dimension.name} needs a name for each of the levels 1, 2, 3 and so on. Use a "
                "format with groups in a table instead"
            )
        return renamed(file, dimension, [str(band.label_or_size) for band in labels.bands])
    for lower, upper, label in labels.bands:
        meant = recogniser(replace(dimension, labels=LabelFormat(""))).level(str(label))
        if (
            isinstance(label, str)
            and lower == upper
            and label.lstrip("-").isdecimal()
            and meant != lower
        ):
            raise ValueError(
                f"level {lower} cannot be called {label}, which is another level's number"
            )
    return replace(dimension, labels=labels)


def renamed(file: Projection, dimension: Dimension, names: Sequence[str]) -> Dimension:
    """These names for levels 1, 2, ... Levels beyond them are hidden, and keep their figures."""
    before = {fold(name): level for level, name in enumerate(dimension.names(), 1)}
    if file.is_entered_along(dimension.name):
        for level, name in enumerate(names, 1):
            if before.get(fold(name), level) != level:
                raise ValueError(
                    f"{name} would move to level {level} and get another's figures. Rename levels "
                    "where they stand, and add or remove them at the end"
                )
        return replace(
            dimension.with_names([*names, *dimension.names()[len(names) :]]), count=len(names)
        )
    return dimension.with_names(names)


def _row_text(band: Band) -> str:
    levels = f"{band.lower}-{band.upper}" if band.upper > band.lower else str(band.lower)
    return f"{levels}{'=' if isinstance(band.label_or_size, str) else '/'}{band.label_or_size}"


def _band(text: str, following: int) -> Band:
    """A bare label names the level after the row above."""
    match = _ROW.fullmatch(text)
    if len(text) > LONGEST_NAME or (match is None and "=" in text[1:] and text[0] in "-0123456789"):
        raise ValueError(f"{text[:40]!r} is no row, or is too long. {ROW_HELP.rstrip('.')}")
    if match is None or (match[4] and not match[2]):
        return Band(following, following, text)
    return Band(int(match[1]), int(match[2] or match[1]), match[3] or int(match[4]))
