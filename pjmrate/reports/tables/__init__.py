"""The pages and the live workbook of one conductor's ratings."""
