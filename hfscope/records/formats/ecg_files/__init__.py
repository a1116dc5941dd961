"""Readers of the files that ECG carts and hand-held recorders write."""
