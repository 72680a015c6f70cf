"""One file through every stage, and what came of it."""
