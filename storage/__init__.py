"""This package holds the database, and what puts rows into it."""
