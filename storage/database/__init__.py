"""This is the wing's database, on SQLite or PostgreSQL. The way in is `store.Store`."""
