import os
import signal
from pathlib import Path

import pytest

from scripts.common.conditions import BLAS_THREADS

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_configure():
    # A script's background jobs start with Ctrl-C ignored, and several tests send it.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_setupnodes():
    # Each core has a worker, and idle threads of BLAS or OpenMP would spin on the others' cores.
    os.environ.update(dict.fromkeys(BLAS_THREADS, "1"))


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the real data and the authors' stored results."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("the real data and the authors' stored results are not in ../shared")
    return SHARED
