"""From a table's rows to ledger entries."""
