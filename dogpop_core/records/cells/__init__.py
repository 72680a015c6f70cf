"""What one cell says: a date, a quantity, a sex, a yes or a no."""
