"""A Report as people read it, so that every front end says the same: words, plots and the PDF."""
