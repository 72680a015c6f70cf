"""Words in any of the known languages, reduced to the ideas that they stand for."""
