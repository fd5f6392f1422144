"""The methods for a live wing, which is planned by days.

Each makes a timetable of stays and tours, and `Runner` lives through it to make the plan.
"""
