"""Periods, working days and the clock."""
