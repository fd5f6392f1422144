"""CP-SAT runs in a process of its own. Only `main` loads it."""
