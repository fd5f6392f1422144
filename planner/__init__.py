"""Flight and maintenance planning for an air wing."""
