"""Questions that are answered by planning again: what if, what limits the plan, what next year."""
