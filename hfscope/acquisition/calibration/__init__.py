"""Measuring what a device profile holds: its `delay` and its equaliser (`equaliser_fit`)."""
