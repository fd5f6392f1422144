"""`status` in a terminal: what needs a decision first, then the charts."""
