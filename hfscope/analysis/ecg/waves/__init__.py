"""The edges of each P, QRS and T wave. `delineators` has the table of methods."""
