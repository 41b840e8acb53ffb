import numpy as np

from dynorc.communities.compare import vi_matrix
from scripts.common.scan_record import Plateau, ScanRecord

NODES = np.arange(24)
ALONE, FOUR, THREE, TWO, ONE = (NODES // size for size in (1, 6, 8, 12, 24))


def record(partitions, vi=0.0):
    labels = np.array(partitions, dtype=np.int32)
    times = 10 ** (np.arange(len(labels)) / 10)
    return ScanRecord(NODES, times, labels, vi + np.zeros(len(labels)), vi_matrix(labels))


def test_stable_scales_skip_trivial_and_fleeting_partitions():
    scan = record([ALONE] * 6 + [FOUR] * 3 + [THREE] * 2 + [TWO] * 5 + [ONE] * 7)
    assert scan.stable_scales(max_vi=0.1, min_decades=0.2) == [
        Plateau(first=11, last=15, centre=13),
        Plateau(first=6, last=8, centre=7),
    ]


def test_no_scale_is_stable_where_the_runs_disagree():
    assert record([TWO] * 9, vi=0.3).stable_scales(max_vi=0.1, min_decades=0.2) == []


def test_a_saved_scan_comes_back(tmp_path):
    scan = record([FOUR, TWO], vi=0.25)
    scan.save(tmp_path / "scan.npz")
    loaded = ScanRecord.load(tmp_path / "scan.npz")
    np.testing.assert_equal(vars(loaded), vars(scan))
    assert loaded.n_communities.tolist() == [4, 2]


def test_a_minimum_of_vi_must_be_deep_and_not_trivial():
    vi = np.array([0.2, 0.0, 0.2, 0.19, 0.2, 0.0, 0.2, 0.0])
    scan = record([FOUR] * 5 + [ONE, TWO, TWO], vi=vi)
    assert scan.vi_minima(min_depth=0.05).tolist() == [1]
    assert record([TWO] * 3).vi_minima(min_depth=0.05).tolist() == []
