"""The microsimulation, one process to a file. `simulation` puts them in order.

Time counts from 1 January of the first year, in years or in months. An array by year starts at
that year, and one by cohort starts OLDEST years before it.
"""
