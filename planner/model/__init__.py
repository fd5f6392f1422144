"""The planning problem: its data, its files and its rules."""
