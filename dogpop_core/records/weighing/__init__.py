"""Choosing how to read a table, or the question to ask about it."""
