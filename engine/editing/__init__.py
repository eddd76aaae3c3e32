"""Changing a file by hand: levels, typed values, pasting, filling and links."""
