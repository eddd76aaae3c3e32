"""Running a model: declarations, options, links, states and the runner."""
