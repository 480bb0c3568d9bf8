"""Steady ratings of conductors: at a point, as tables, and as workbooks and PDFs."""
