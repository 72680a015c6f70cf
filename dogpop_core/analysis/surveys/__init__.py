"""Mark-resight surveys, the change between them, and the two-class model, after Jodhpur."""
