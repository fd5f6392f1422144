"""These methods plan a live wing, by days.

Each makes a timetable of stays and tours, and `Runner` lives through it to make the plan.
"""
