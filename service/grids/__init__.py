"""The requirement and the other tables of what is expected, as grids that are typed in."""
