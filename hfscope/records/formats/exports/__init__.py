"""One writer for each format of `hfscope export`. Each returns the content of its files."""
