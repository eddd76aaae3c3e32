import pytest

import hostui


class Programme:
    """A caseload file whose periods are the years 2001, 2002, ..."""

    def __init__(self, periods, **values):
        self.file = hostui.new("p.host", "caseload")
        self.file.set_dimension("PERIOD", first=2001, last=2000 + periods)
        for name, value in values.items():
            if isinstance(value, list):
                for year, each in enumerate(value, 2001):
                    if each is not None:
                        self.file.set(name, each, period=year)
            else:
                self.file.set(name, value)

    def by_cohort(self, name, rows):
        """A row for each cohort, and in it a value for each period since joining."""
        self.file.set_dimension("DURATION", last=max(map(len, rows)))
        for year, row in enumerate(rows, 2001):
            for duration, value in enumerate(row, 1):
                if value is not None:
                    self.file.set(name, value, period=year, duration=duration)

    def run(self, **options):
        """The warnings, as one text."""
        (state,) = self.file.run(options={f"caseload.{k}": v for k, v in options.items()})
        return "\n".join(state.warnings)

    def __getitem__(self, name):
        """By period, with the other dimensions added up."""
        return self.file.read(name).groupby("period").value.sum().tolist()


@pytest.fixture
def programme():
    made = []

    def make(periods, **values):
        made.append(Programme(periods, **values))
        return made[-1]

    yield make
    for each in made:
        each.file.close()
