"""Many exams in one run: the `runner`, its progress and its table of results."""
