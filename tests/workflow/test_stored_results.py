"""Raw results and tables."""

import numpy as np
import pandas as pd
import pytest

from scripts.common import raw
from scripts.common.job import JobError
from scripts.common.tidy import read_table, write_table


def test_raw_results_come_back_as_they_went(tmp_path):
    frame = pd.DataFrame({"name": ["NA", "é"], "value": [0.1 + 0.2, np.nan]})
    raw.save_raw(tmp_path / "a.npz", grid=np.eye(2), frame=frame, plain={"n": np.int64(3)})
    stored = raw.load_raw(tmp_path / "a.npz")
    assert np.array_equal(stored.grid, np.eye(2)) and stored.plain == {"n": 3}
    pd.testing.assert_frame_equal(stored.frame, frame, check_exact=True)


def test_raw_results_refuse_pickles_and_other_formats(tmp_path, monkeypatch):
    with pytest.raises(ValueError, match="pickle"):
        raw.save_raw(tmp_path / "a.npz", objects=np.array([{}]))
    raw.save_raw(tmp_path / "a.npz")
    monkeypatch.setattr(raw, "FORMAT", 2)
    with pytest.raises(JobError, match="has format 1"):
        raw.load_raw(tmp_path / "a.npz")


def test_a_table_has_fixed_bytes_and_keeps_names(tmp_path):
    frame = pd.DataFrame({"name": ["NA", "b", "c"], "value": [1 / 3, -0.0, np.nan]})
    write_table(frame, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes() == b"name,value\nNA,0.3333333\nb,0\nc,\n"
    assert list(read_table(tmp_path / "a.csv")["name"]) == ["NA", "b", "c"]
