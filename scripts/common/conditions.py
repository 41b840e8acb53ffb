"""The seed and the threads that a job runs with: all of the runner that can change a result."""

import hashlib
import os
import random
import sys
from pathlib import Path

BLAS_THREADS = (
    "MKL_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def job_seed(seed: int, name: str) -> int:
    """31 bits, which every package takes, from the run's seed and the job's identity."""
    return int.from_bytes(hashlib.sha256(f"{seed} {name}".encode()).digest()[:4]) >> 1


def prepare_process(threads: int, seed: int) -> None:
    # A threaded BLAS sums in an order that depends on its threads, and so would the tables.
    os.environ.update(dict.fromkeys(BLAS_THREADS, "1"))
    os.environ.update(NUMBA_NUM_THREADS=str(threads), MPLBACKEND="Agg", SOURCE_DATE_EPOCH="0")
    sys.path.insert(0, str(Path("src").resolve()))  # the recorded code, whatever is installed
    import numpy as np  # only now, since BLAS reads its settings as it loads

    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002 (some baselines know only the global generator)
