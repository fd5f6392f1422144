"""The `planner` command: settings, commands, the dashboard and the nightly cycle."""
