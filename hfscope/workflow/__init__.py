"""An exam's life, from its first sample to the archive, and whose exam it is. No Qt."""
