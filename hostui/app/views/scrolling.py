"""Moving a cursor through a list, and scrolling the list to keep it in sight."""


def nearest_index(index: int, count: int) -> int:
    """Bring an index within a list of `count` items. It is 0 if the list is empty."""
    return max(min(index, count - 1), 0)


def index_after(key: str, index: int, count: int, page_length: int) -> int:
    """Find where a key takes an index in a list. Keys that do not move leave it alone."""
    steps = {
        "up": -1,
        "down": 1,
        "pageup": -page_length,
        "pagedown": page_length,
        "home": -count,
        "end": count,
    }
    return nearest_index(index + steps.get(key, 0), count)


def scroll_to_cursor(first: int, cursor: int, room: int, count: int) -> int:
    """Find the first of `count` items to show, moved no more than it takes to show the cursor."""
    earliest = cursor - room + 1
    latest = min(cursor, count - room)
    return max(min(max(first, earliest), latest), 0)


def first_line_after(key: str, first: int, count: int, room: int) -> int:
    """Find where a key scrolls `count` lines that have no cursor. Space turns a page."""
    if key == " ":
        key = "pagedown"
    return index_after(key, first, count - room + 1, room)
