"""From findings and the form to a result: `triage.triage` and `newborn_screen.screen`."""
