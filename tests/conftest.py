import signal
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_configure():
    # A script's background jobs start with Ctrl-C ignored, and several tests send it.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the real data and the authors' stored results."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("the real data and the authors' stored results are not in ../shared")
    return SHARED
