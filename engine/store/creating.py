"""Making an empty projection file."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from engine.refusal import Refusal
from engine.store.contents import Contents, encode_record
from engine.store.database import Database
from engine.store.journals import claim_name
from engine.store.label_library import LABELS, label_format, labels_record
from engine.store.model import Model, dimension_record
from labels import Dimension
from labels.messages import say


def create_file(path: Path, model: Model, dimensions: Sequence[Dimension]) -> None:
    """Write a file that has a model's dimensions, or these in their place. None is replaced."""
    try:
        claim_name(path)
    except FileExistsError:
        raise Refusal(
            say("{path} already exists. Open it, or choose another name.", path=path)
        ) from None
    except OSError as error:
        raise Refusal(
            say(
                "Cannot make {path}: {cause}. Choose another place.",
                path=path,
                cause=error.strerror,
            )
        ) from None
    try:
        with closing(Database(path)) as database, database.transaction(write=True):
            database.lay_out()
            put = Contents(database).put_record
            put("file", "model", encode_record(model.name))
            for dimension in (*model.dimensions.values(), *dimensions):
                labels = dimension.labels
                if dimension.kind != "named" and labels.name in LABELS.own():
                    labels = label_format(labels.name)
                put("labels", labels.name, encode_record(labels_record(labels)))
                put("dimension", dimension.name, encode_record(dimension_record(dimension)))
    except BaseException:
        path.unlink()
        raise
