"""Linking any variable to one of another file, outside Run's questions."""

from engine.refusal import Refusal
from engine.running.linked_values import read_linked, store_linked
from engine.running.links import links_of, new_link, store_link
from engine.store.projection import Projection
from labels.messages import say


def link_variable(file: Projection, name: str, path: str, theirs: str | None = None) -> str:
    """Make a variable follow one of another file, and return what to tell the user.

    `theirs` is its name there, if that differs. The figures are pulled at once, so that they
    can be seen before a run.
    """
    name = file.variable(name).name
    link = new_link(file, path, theirs or name)
    pulled = read_linked(file, name, link, file.dimensions)
    with file.change(say("Link {variable} to {path}", variable=name, path=link.path)) as change:
        store_link(file, change, name, link)
        store_linked(file, change, name, pulled, file.dimensions)
    message = say(
        "{variable} now follows {theirs} of {path}.",
        variable=name,
        theirs=link.variable,
        path=link.path,
    )
    return "\n".join([message, *pulled.notes])


def unlink_variable(file: Projection, name: str) -> str:
    """End a variable's link and drop the copied figures. Return what to tell the user."""
    name = file.variable(name).name
    if name not in links_of(file):
        raise Refusal(
            say(
                "{variable} is not linked to another file, so there is nothing to remove.",
                variable=name,
            )
        )
    with file.change(say("Unlink {variable}", variable=name)) as change:
        store_link(file, change, name, None)
    return say("{variable} no longer follows another file, and the copy is gone.", variable=name)
