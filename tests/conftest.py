import os

# Before NumPy loads: tests run side by side, and the solver's small matrices gain nothing from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
