"""Results become charts: each described once, and drawn by a thin renderer."""
