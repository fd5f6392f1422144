"""This package writes to the ledger: files, the officer's commands, and undoing either."""
