"""A live wing by days: its problem, the replay of a plan, the rules and the judge."""
