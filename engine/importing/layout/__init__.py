"""The third stage of an import: which cells are figures, and which labels each has."""
