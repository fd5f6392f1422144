"""The database, and what puts rows into it."""
