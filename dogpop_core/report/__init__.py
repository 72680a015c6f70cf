"""Results become a PDF or a workbook."""
