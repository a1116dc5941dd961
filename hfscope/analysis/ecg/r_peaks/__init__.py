"""Where the beats are. `detectors` has the table of methods."""
