"""The shapes of a boundary file become rows of the list of areas."""
