"""Other programs' files, read and written. `records.reading.read` is the way in."""
