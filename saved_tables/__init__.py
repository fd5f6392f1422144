"""Tables as people save them, read into ledger entries and written back.

The settings import `options` for every command, so this file imports nothing. The ways in are
`reader.read_tables`, `export.write_table` and `export.write_template`.
"""
