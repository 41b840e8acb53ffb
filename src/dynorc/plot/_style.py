"""What the plots share: axes, the colours of curvature and checks of their input."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from numpy.typing import NDArray

from dynorc.errors import DynorcError

if TYPE_CHECKING:
    import pandas as pd

# Grey at 0, and dark enough there for thin lines. The hue changes along each half, because at a
# late time even the bottlenecks have a positive curvature.
CURVATURE_COLOURS = LinearSegmentedColormap.from_list(
    "curvature", ["#14225E", "#1F66B5", "#4FB3D9", "#B8B8B8", "#F0B428", "#E0601C", "#7F0E26"]
)
CURVATURE_LABEL = r"Edge curvature $\kappa$"


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def community_numbers(labels: list[Any]) -> NDArray[np.intp]:
    """Whole numbers stay as they are, so that a community keeps its colour from plot to plot."""
    if all(isinstance(label, int | np.integer) for label in labels):
        return np.array(labels, np.intp)
    import pandas as pd

    return pd.factorize(np.fromiter(labels, object, len(labels)), use_na_sentinel=False)[0]


def checked_frame(frame: Any, *columns: str, instead: str) -> "pd.DataFrame":
    import pandas as pd  # slow, and needless for a result

    if not isinstance(frame, pd.DataFrame):
        raise DynorcError(f"this plot needs {instead} or a DataFrame, not {type(frame).__name__}")
    if missing := [column for column in columns if column not in frame.columns]:
        raise DynorcError(f"the DataFrame lacks the column(s) {', '.join(missing)}")
    if frame.empty:
        raise DynorcError("the DataFrame has no rows to plot")
    return frame
