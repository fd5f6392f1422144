"""This package holds the settings' checks, and where an aircraft stands with each."""
