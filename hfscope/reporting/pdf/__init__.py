"""The one-page printed report."""
