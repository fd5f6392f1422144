"""A live plan on the calendar: its stays and tours, and what it was made from."""
