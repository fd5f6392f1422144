"""The database, tables coming in and plans going out."""
