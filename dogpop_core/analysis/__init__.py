"""A programme's records and settings become results, once, for pages, terminal and report."""
