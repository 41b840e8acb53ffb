"""Show a default by its value, such as 'raw', and not by the private name that holds it."""

from importlib import import_module
from typing import Any

import griffe


class DefaultsByValue(griffe.Extension):
    def on_function(self, *, func: griffe.Function, **_: Any) -> None:
        if func.name.startswith("_"):
            return
        for parameter in func.parameters:
            if isinstance(parameter.default, griffe.ExprName):
                value = getattr(import_module(func.module.path), parameter.default.name, None)
                if isinstance(value, str):
                    parameter.default = repr(value)
