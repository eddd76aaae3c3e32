"""The projection file: variables, their cells, records and the history of changes."""
