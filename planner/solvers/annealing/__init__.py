"""Simulated annealing for a wing where several limits bind, so that counts give no plan.

It decides only when each aircraft leaves for which check. `stations.py` then gives the work and the
exits, `flying.py` the hours, and `energy.py` what comes of them. Those run as compiled code, some
tens of thousands of times a second. Start at `search.py`.
"""
