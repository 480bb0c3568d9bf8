"""What it takes to open a workbook safely."""
