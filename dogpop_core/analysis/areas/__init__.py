"""A city as its areas."""
