"""New files, empty or filled with a model's shipped sample."""

from engine import shipped
from engine.editing.dimension_changes import set_dimension
from engine.editing.typed_values import set_cells
from engine.files.output import StrPath
from engine.running.batch import set_options
from engine.running.unused import keep_unused
from engine.store.model import DEFAULT_MODEL
from engine.store.projection import Projection


def new_file(name: StrPath, model: str = DEFAULT_MODEL, *, sample: bool = False) -> Projection:
    """Make a file and return it open. If the sample cannot be put in, no file is left."""
    file = Projection.create(name, model)
    try:
        if sample:
            _fill_with_sample(file)
    except BaseException:
        file.close()
        file.path.unlink()
        raise
    return file


def _fill_with_sample(file: Projection) -> None:
    """Import the model's sample. It is where the file begins, so undo does not reach into it."""
    from engine.importing.choices import Choices
    from engine.importing.importer import import_source
    from engine.importing.source.text import read_text

    folder = ("models", file.model.name, "sample")
    sample = shipped.definitions(*folder, "sample.toml")
    with file.change("Fill with the sample") as change:
        change.put_record("file", "description", sample["description"])
        for name, levels in sample.get("dimensions", {}).items():
            set_dimension(file, name, **levels)
        for name in sample["files"]:
            source = read_text(name, shipped.resource(*folder, f"{name}.csv").read_bytes())
            import_source(file, file.variable(name), source, Choices(decimal=".", add_levels=True))
        for name, value in sample.get("values", {}).items():
            set_cells(file, name, str(value), {})
        for name, value, at in sample.get("entries", ()):
            set_cells(file, name, str(value), at)
        set_options(file, sample.get("options", {}))
        if kept := sample.get("kept_unused"):
            keep_unused(file, kept)
        file.history.forget_all()
