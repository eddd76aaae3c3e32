"""The microsimulation's tools: imports, two kinds of scenario, and files of persons."""

from engine.models.microsim.tools.analysis_files import ANALYSIS_FILES
from engine.models.microsim.tools.from_pop import FROM_POP
from engine.models.microsim.tools.import_parameters import IMPORT_PARAMETERS
from engine.models.microsim.tools.import_population import IMPORT_POPULATION
from engine.models.microsim.tools.microdata import MICRODATA
from engine.models.microsim.tools.paired_dimensions import MATCH_NAMES
from engine.models.microsim.tools.scenarios import CLOSE_GAPS, UNIVERSAL_PRIMARY

TOOLS = (
    IMPORT_POPULATION,
    IMPORT_PARAMETERS,
    FROM_POP,
    MATCH_NAMES,
    UNIVERSAL_PRIMARY,
    CLOSE_GAPS,
    MICRODATA,
    ANALYSIS_FILES,
)
