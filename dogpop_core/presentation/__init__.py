"""Results become findings, cards and tables: one module a topic, and one list of the topics."""
