"""The last stage of an import: read the figures, check their totals, and find their cells."""
