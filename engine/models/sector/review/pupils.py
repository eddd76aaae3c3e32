"""PUPILS' warnings, in the order in which they are found."""

from collections.abc import Mapping

from engine.arrays import Mask, any_along
from engine.models.sector.drivers import REGION_AND_LEVEL
from engine.models.sector.level_figures import Inputs
from engine.models.sector.methods.system import System
from engine.models.sector.review.entries import review_counts, review_entries, review_population
from engine.models.sector.review.history import review_history
from engine.models.sector.review.levels import LevelReview
from engine.models.sector.review.results import review_results
from engine.running.declaration import Results
from engine.running.ranges import warn_of_general_ranges
from engine.running.run import Run


def review(
    run: Run, inputs: Inputs, system: System, results: Results, has_no_record: Mapping[int, Mask]
) -> None:
    """Warn of what was assumed, ignored or missing, and of results that cannot be believed."""
    looking = LevelReview(run, system)
    review_counts(looking, inputs)
    review_entries(looking, results)
    review_population(looking)
    review_history(looking)
    review_results(looking, results)
    is_general = looking.marks(
        lambda each: (
            any_along(has_no_record[each.figures.level.position], 1)
            & any_along(each.figures.years.ahead[..., None] & (each.total > 0), (0, 2))
        )
    )
    source = "Those are the errors of national projections."
    warn_of_general_ranges(run, is_general, REGION_AND_LEVEL, source)
