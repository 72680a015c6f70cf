"""A dog-by-dog city that keeps books: the demo, and known truth for tests."""
