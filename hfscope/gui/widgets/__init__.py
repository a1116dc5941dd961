"""The parts of the main window. Each shows the session and reports what the user does."""
