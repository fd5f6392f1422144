"""Measurements of speed, memory and plan quality. Run each as `python -m benchmarks.NAME`."""

import os

# As the `planner` command does, before NumPy is loaded.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
