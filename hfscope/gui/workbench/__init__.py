"""The researcher's window: step through a study, see each stage, compare, and correct marks."""
