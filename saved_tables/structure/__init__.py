"""From a sheet to its tables: their headers, their kinds and their rows."""
