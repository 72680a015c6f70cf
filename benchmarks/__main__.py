"""`python -m benchmarks [NAME]...` runs all or those named, and fails if a target is missed."""

import os
import sys
from importlib import import_module

NAMES = ("waiting", "fits", "analysis", "wards", "importing", "dashboard", "crowd")

if __name__ == "__main__":
    os.environ.pop("DOGPOP_CACHE", None)  # Each starts with an empty one, in its own folder.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the dogpop command does.
    met = True
    for name in sys.argv[1:] or NAMES:
        if name not in NAMES:
            sys.exit(f"There is no benchmark called {name}. There are: {', '.join(NAMES)}.")
        benchmark = import_module(f"benchmarks.{name}")
        print(f"\n{name}: {str(benchmark.__doc__).splitlines()[0]}", flush=True)
        met &= benchmark.main()
    sys.exit(not met)
