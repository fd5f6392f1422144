"""A plan as the files that its readers get."""
