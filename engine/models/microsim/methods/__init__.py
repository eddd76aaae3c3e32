"""The microsimulation, one process to a file. `simulation` puts them in order.

These hold in every file:

- A time is in years from 1 January of the first year. A year and a month count from there too,
  from 0, and an event falls in the middle of its month.
- An array by year starts at the first year, and one by cohort starts OLDEST years before it.
- A hazard is in events for each year lived. A chance is a probability.
- A `Column` has one entry for each person, and `rows` are positions in it.
"""
