"""The outlook as people read it."""
