"""This package decides whether a row is new to the ledger, known already, or a correction."""
