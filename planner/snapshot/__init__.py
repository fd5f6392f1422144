"""From the wing's state to the problem that a solver is given."""
