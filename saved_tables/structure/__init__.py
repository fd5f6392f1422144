"""This package finds a sheet's tables: their headers, their kinds and their rows."""
