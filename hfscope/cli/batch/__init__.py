"""What `analyze` shows and writes of a batch."""
