"""The made-up wing of `planner demo`."""
