"""What one heart sound tells before any finding. `reading.read_sound` runs every step."""
