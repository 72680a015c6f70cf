"""Reading a column at a time, and keeping account of every cell that cannot be read."""
