"""Numbers from the marks. `intervals.measure` gathers those of a recording."""
