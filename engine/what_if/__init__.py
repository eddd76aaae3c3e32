"""Questions that take many runs: seek, sweep and ranking. They run in memory."""
