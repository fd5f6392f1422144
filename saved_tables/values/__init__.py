"""From one cell to a number, a duration, a date, a time or a name."""
