"""Thin commands, a module for each group. Each has `commands`, which `cli.main` adds."""
