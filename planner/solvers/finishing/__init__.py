"""From the plan with the best score to the one that is published. Start at `steps.py`."""
