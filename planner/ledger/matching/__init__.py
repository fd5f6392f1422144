"""Whether what a table says is new to the ledger, known already, or a correction."""
