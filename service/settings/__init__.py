"""All that reads or writes planner.toml."""
