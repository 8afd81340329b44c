"""A sweep as CSV, JSON, a workbook or a table in a terminal."""
