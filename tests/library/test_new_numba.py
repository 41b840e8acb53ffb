"""A numba whose private cache has changed costs time, and nothing else."""

import importlib
import sys
from functools import cache

import pytest
from numba.core import caching

from dynorc import DynorcWarning, accelerate


def other_arguments(self):
    pass


@pytest.mark.parametrize(
    "change",
    [
        lambda patch: patch.delattr(caching, "IndexDataCacheFile"),
        lambda patch: patch.setitem(sys.modules, "numba.core.caching", None),
        lambda patch: patch.setattr(caching.IndexDataCacheFile, "__init__", other_arguments),
        lambda patch: patch.setattr(caching.FunctionCache, "__init__", lambda *_: None),
    ],
    ids=["class gone", "module gone", "other arguments", "other attributes"],
)
def test_kernels_run_without_the_cache_and_say_so_once(change, monkeypatch):
    importlib.import_module("dynorc.kernel_cache")
    monkeypatch.delitem(sys.modules, "dynorc.kernel_cache")
    fresh = cache(accelerate._warn_of_no_cache.__wrapped__)
    monkeypatch.setattr(accelerate, "_warn_of_no_cache", fresh)
    change(monkeypatch)
    with pytest.warns(DynorcWarning, match="cannot use the cache of numba") as notices:
        double, triple = accelerate.kernel(lambda x: 2 * x), accelerate.kernel(lambda x: 3 * x)
    assert (double(5), triple(5), len(notices)) == (10, 15, 1)
