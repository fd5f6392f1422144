"""This package parses one cell as a number, a duration, a date, a time or a name."""
