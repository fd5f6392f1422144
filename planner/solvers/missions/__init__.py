"""Simulated annealing for a wing that mostly flies missions, and whose checks take a fixed time.

A plan is then a *roster*: for each aircraft and period, a dock, home or a mission. A move changes
the rows of one or two aircraft and is priced from the periods that it touches, some millions of
times a second. `home.py` lets flying at home stand as missions. Start at `search.py`.
"""
