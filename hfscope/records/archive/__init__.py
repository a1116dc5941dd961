"""Saved exams (`store.Archive`), and the exam in progress (`journal.Journal`)."""
