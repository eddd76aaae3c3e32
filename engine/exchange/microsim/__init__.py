"""The microsimulation's tools: imports, two kinds of scenario, and files of persons."""

from engine.exchange.microsim.analysis import ANALYSIS_FILES
from engine.exchange.microsim.dynamis import IMPORT_PARAMETERS
from engine.exchange.microsim.from_pop import FROM_POP
from engine.exchange.microsim.microdata import MICRODATA
from engine.exchange.microsim.population import IMPORT_POPULATION
from engine.exchange.microsim.scenarios import CLOSE_GAPS, UNIVERSAL_PRIMARY
from engine.exchange.microsim.twins import MATCH_NAMES

TOOLS = (
    *(IMPORT_POPULATION, IMPORT_PARAMETERS, FROM_POP, MATCH_NAMES),
    *(UNIVERSAL_PRIMARY, CLOSE_GAPS),
    *(MICRODATA, ANALYSIS_FILES),
)
