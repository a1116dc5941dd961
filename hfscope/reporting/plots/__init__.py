"""Waveforms with their marks, on a screen or a page. `sheet` stacks a recording's lanes."""
