"""This package turns a table's rows into ledger entries."""
