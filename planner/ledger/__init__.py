"""From what happened to what must be planned: entries, then state, then an instance."""
