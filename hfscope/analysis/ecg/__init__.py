"""What one ECG lead tells. `reading.read_ecg` runs every step."""
