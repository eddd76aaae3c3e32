"""The third stage of an import: which cells are figures, and which labels each has.

`sheets` is the way in. `tables` cuts each sheet into tables, and `table_layout` reads each table:
its `columns`, the `row_labels` beside the figures, the `value_columns` with their `headings`, and
the `sections` and titles over them. `which_column`, `siblings` and `lacking_dimensions` ask where
that leaves a doubt.
"""
