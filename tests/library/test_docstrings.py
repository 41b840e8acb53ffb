"""Every public function, class and method has an example, and every example runs."""

import doctest
import inspect
from importlib import import_module
from pathlib import Path

import pytest

import dynorc

PACKAGE = Path(dynorc.__file__).parent
WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_print_what_they_show(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(
        import_module(module), verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE
    )
    assert attempted and not failed


def test_everything_public_has_an_example():
    public = [getattr(home, name) for home in (dynorc, dynorc.plot) for name in home.__all__]
    public.remove(dynorc.plot)
    public.append(dynorc.CurvatureClustering)  # not in __all__, since it needs scikit-learn
    public += [
        method
        for kind in filter(inspect.isclass, public)
        for name, method in vars(kind).items()
        if inspect.isfunction(method) and not name.startswith("_")
    ]
    assert [item.__qualname__ for item in public if ">>> " not in (item.__doc__ or "")] == []
