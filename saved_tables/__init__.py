"""This package reads tables as people save them into ledger entries, and writes them back.

The settings import `options` for every command, so this file imports nothing. The ways in are
`reader.read_tables`, `export.write_table` and `export.write_template`.
"""
