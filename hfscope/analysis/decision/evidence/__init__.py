"""What the form, the findings and the measurements each count for in the adult triage."""
