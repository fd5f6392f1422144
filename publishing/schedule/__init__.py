"""A daily schedule goes out as a page to print, a workbook, a table, a calendar and JSON."""
