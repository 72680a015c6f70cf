"""A file becomes tidy tables and a list of problems."""
