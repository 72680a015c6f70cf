"""What records are: their kinds and fields, their tables, and what is kept about each file."""
