"""The ledger is what has happened to the wing: its entries, and the state that they add up to."""
