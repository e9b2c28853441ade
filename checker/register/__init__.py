"""Workbook, to cells with addresses, to DataFrames, to Great Expectations, to a typed Site."""
