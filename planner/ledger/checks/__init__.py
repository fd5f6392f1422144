"""The checks that the settings define, and where an aircraft stands with each."""
