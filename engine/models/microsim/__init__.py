"""The `microsim` model: population, schooling and child health, simulated person by person.

A run goes through these in order:

    setup, inputs/    the file's figures and answers, as what a replicate needs
    replicates/       where the replicates run
    methods/          one replicate, which gives counts
    review            the warnings that the counts call for
    results           the variables that follow from the counts
"""

from engine.models.microsim.declaration import MICROSIM

MODULES = (MICROSIM,)
