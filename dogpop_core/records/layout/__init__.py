"""Finding the tables on a sheet, among titles, totals and signatures."""
