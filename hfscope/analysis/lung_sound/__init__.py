"""Breath sounds: whether they can be judged, and where a model hears crackles or a wheeze."""
