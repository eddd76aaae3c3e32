"""Linking any variable to one of another file, outside Run's questions."""

from engine.refusal import Refusal
from engine.running.linked_values import pull, store_pulled
from engine.running.links import links_of, new_link, store_link
from engine.store.projection import Projection


def link_variable(file: Projection, name: str, path: str, theirs: str | None = None) -> str:
    """The figures are pulled at once, so that they can be seen before a run."""
    name = file.variable(name).name
    link = new_link(file, path, theirs or name)
    pulled = pull(file, name, link, file.dimensions)
    with file.change(f"Link {name} to {link.path}") as change:
        store_link(file, change, name, link)
        store_pulled(file, change, name, pulled, file.dimensions)
    return "\n".join([f"{name} now follows {link.variable} of {link.path}.", *pulled.notes])


def unlink_variable(file: Projection, name: str) -> str:
    name = file.variable(name).name
    if name not in links_of(file):
        raise Refusal(f"{name} is not linked to another file, so there is nothing to remove.")
    with file.change(f"Unlink {name}") as change:
        store_link(file, change, name, None)
    return f"{name} no longer follows another file, and the copy is gone."
