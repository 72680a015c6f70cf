"""Bytes become sheets of text. Nothing here loads numpy or pandas, so a worker starts at once."""
