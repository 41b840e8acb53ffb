from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the real data and the authors' stored results."""
    if not (SHARED / "reference").is_dir():
        pytest.skip("the real data and the authors' stored results are not in ../shared")
    return SHARED
