"""The daily schedule has its problem, its rules, its cost and its one judge here."""
