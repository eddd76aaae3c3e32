"""Running the modules, and answering their warnings."""

from collections.abc import Mapping

from engine.editing.unusual_years import mark_unusual
from engine.evidence.checked_run import apply_remedy, run_and_check
from engine.running import outcome, unused
from engine.running.batch import UNTIL_KEY, Batch, set_options
from engine.running.run_warning import RunWarning
from engine.running.states import State
from engine.running.tools import use_tool
from hostui.api.base import FilePart, Level, as_typed

Answers = Mapping[str, object]


class Running(FilePart):
    """The methods of `File` that run its model."""

    def set_options(self, options: Answers) -> None:
        """Remember options, such as {"projrate.method": "mean"}. None restores the default."""
        set_options(self._file, as_typed(options))

    def run(
        self, *modules: str, until: Level | None = None, options: Answers | None = None
    ) -> list[State]:
        """Run the modules named, or all whose inputs are there. The options are remembered."""
        answers = as_typed(options)
        if until is not None:
            answers[UNTIL_KEY] = str(until)
        return run_and_check(Batch.of(self._file, answers), modules)

    def tool(self, name: str, **options: object) -> str:
        """Use one of the model's own tools, and return what it says."""
        return use_tool(self._file, name, as_typed(options))

    def warnings(self) -> list[RunWarning]:
        """List the last run's warnings, most harmful first. Each is a string."""
        return outcome.standing_warnings(self._file)

    def warning_details(self, warning: RunWarning) -> dict[str, object]:
        """Give a warning's harm, its cells, and the name of its remedy if it has one."""
        return outcome.record_of(self._file, warning)

    def remedy(self, warning: RunWarning, options: Answers | None = None) -> list[State]:
        """Do what a warning offers, and run again."""
        return apply_remedy(Batch.of(self._file, as_typed(options)), warning)

    def keep_unused(self, *variables: str) -> None:
        """Stop warning that these variables are not used, until their entries change."""
        unused.keep_unused(self._file, [self._file.variable(name).name for name in variables])

    def mark_unusual(self, year: Level, unusual: bool = True, **at: Level) -> None:
        """Leave a year out of every rate that it touches: in all regions, or in `region`."""
        mark_unusual(self._file, str(year), as_typed(at), is_unusual=unusual)
