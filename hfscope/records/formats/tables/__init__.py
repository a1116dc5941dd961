"""Text tables as people, loggers and spreadsheets save them."""
